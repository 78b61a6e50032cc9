"""Settle the hyphens at the ends of lines by how the document spells its words elsewhere."""

import re
from bisect import bisect_left

MIN_STEM, MAX_ENDING = 7, 3  # letters, for another form of the word to count as evidence
_BROKEN = re.compile(r"(?<![^\W\d])([^\W\d]+)([-‐\u00ad])\n([^\W\d]+)")


def rejoined(text: str) -> str:
    """A break without evidence stays, and the tokenizer asks its lexicon."""
    if not _BROKEN.search(text):
        return text
    unbroken = _BROKEN.sub(" ", text).lower()
    words = sorted(set(re.findall(r"[^\W\d]+", unbroken)))
    compounds = set(re.findall(r"(?<![^\W\d])(?=([^\W\d]++[-‐][^\W\d]+))", unbroken))

    def starts_a_word(start: str, is_whole: bool) -> bool:
        found = words[(at := bisect_left(words, start)) : at + 1]
        return bool(found) and (found[0] == start if is_whole else found[0].startswith(start))

    def settled(found: re.Match[str]) -> str:
        head, hyphen, tail = found.groups()
        joined = (head + tail).lower()
        if hyphen == "\u00ad" or starts_a_word(joined, is_whole=True):
            return head + tail
        if f"{head}{hyphen}{tail}".lower() in compounds:
            return head + hyphen + tail
        stem = joined[: max(len(joined) - MAX_ENDING, len(head) + 2, MIN_STEM)]
        return head + tail if len(stem) >= MIN_STEM and starts_a_word(stem, False) else found[0]

    return _BROKEN.sub(settled, text)
