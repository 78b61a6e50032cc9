"""Keep freed memory for the next batch, and give it back when there is none."""

import ctypes
import os
import platform

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_MMAP_MAX = -1, -3, -4


def keep_freed_memory() -> None:
    """Make the allocator keep freed memory.

    For a process that only parses. It changes the whole process, so the Python API does not. Each
    batch makes and frees the same large arrays. glibc would hand them back to the system every
    time, and faulting their pages in again is slow.
    """
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_MAX, 0)
        libc.mallopt(_M_TRIM_THRESHOLD, 512 << 20)


def keep_some_freed_memory() -> None:
    """Like `keep_freed_memory`, for a process with a memory limit: large arrays still go back."""
    share_with_arrow()
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_THRESHOLD, 32 << 20)
        libc.mallopt(_M_TRIM_THRESHOLD, 128 << 20)


def share_with_arrow() -> None:
    """Have Arrow take its memory from the same allocator. Call it before Arrow is loaded."""
    if platform.libc_ver()[0] == "glibc":
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    os.environ.setdefault("JE_ARROW_MALLOC_CONF", "background_thread:false")  # it would not fork


def release_freed_memory() -> None:
    """Give freed memory back to the system.

    For a worker that has run out of work: others may need the memory now.
    """
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
