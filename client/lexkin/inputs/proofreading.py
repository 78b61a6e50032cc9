"""Reading for `check`, which wants all that an author wrote, and must know what of it is code."""

import re
from contextvars import ContextVar

PROOFREADING = ContextVar("proofreading", default=False)
# Noncharacters, which no text has: around code, and around the number of a page.
CODE_START, CODE_END, PAGE = "\ufdd1", "\ufdd2", "\ufdd3"


def flagged(text: str, is_code: bool) -> str:
    """The text, with a sign at both ends if it is code and is being proofread."""
    if not (is_code and PROOFREADING.get() and (code := text.strip())):
        return text
    return text.replace(code, CODE_START + code + CODE_END, 1)


def paged(line: str, page: int) -> str:
    """The page follows the line's first word, which may be the rest of a hyphenated one."""
    return re.sub(r"\w+", rf"\g<0>{PAGE}{page}{PAGE}", line, count=1)
