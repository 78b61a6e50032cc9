"""Keep freed memory for the next batch."""

import ctypes
import platform

_M_TRIM_THRESHOLD, _M_MMAP_MAX = -1, -4


def keep_freed_memory() -> None:
    """For a process that only parses. It changes the whole process, so the Python API does not.

    Each batch makes and frees the same large arrays. glibc would hand them back to the system every
    time, and faulting their pages in again costs about a tenth of the parser's time.
    """
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_MAX, 0)
        libc.mallopt(_M_TRIM_THRESHOLD, 512 << 20)
