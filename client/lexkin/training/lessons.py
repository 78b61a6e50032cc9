"""Choose the raw text that a teacher is to label."""

import math
import random
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from heapq import merge
from itertools import accumulate, chain, takewhile

MAX_PARAGRAPH = 2000  # characters
HARD_SHARE = 0.001  # of the wanted words: the number of sentences of each hard kind
RATIO = 8  # between a word's counts with a capital and without, for either to be its habit
COMMON = 5e-4  # of all words: with a capital, such a word starts a sentence
_SHORT = 20  # words; a paragraph much shorter says little of its likeness to the treebank

_PARAGRAPH_BREAK = re.compile(r"\n\s*\n")
_WORD = re.compile(r"[^\W\d_]+")
_SHORT_STOP = re.compile(r"(?<![^\s(°])((?:[^\W\d_]\.)*[^\W\d_]{1,4}\.)(?: ([^\W\d_]+)|$)")
_PLAIN_END = re.compile(r"[^\W\d_]{5}\)?[.?!] ")


@dataclass(frozen=True)
class Lessons:
    paragraphs: list[str]
    endings: list[str]  # sentences that surely end in a single letter or an abbreviation


def choose_lessons(
    inputs: list[list[str]], treebank: list[str], abbreviations: set[str], words: int, seed: int
) -> Lessons:
    """About `words` words, in equal shares from each input's texts, and the hard sentences.

    With more words, each list only grows at its end.
    """
    shuffled = [_paragraphs(texts, random.Random(seed)) for texts in inputs]
    counts = [Counter(chain.from_iterable(map(str.split, paragraphs))) for paragraphs in shuffled]
    model = Counter(chain.from_iterable(map(str.split, treebank)))
    ordered = [
        _ordered(paragraphs, seen, model) for paragraphs, seen in zip(shuffled, counts, strict=True)
    ]
    # Whichever input has given the fewest words so far gives the next paragraph.
    turns = merge(
        *(
            zip(accumulate(map(_size, paragraphs)), paragraphs, strict=True)
            for paragraphs in ordered
        )
    )
    taken = [paragraph for _, paragraph in turns]
    totals = takewhile(lambda total: total <= words, accumulate(map(_size, taken), initial=0))
    endings: list[str] = []
    names: list[str] = []
    most = math.ceil(HARD_SHARE * words)
    for sentence, is_end in _hard_sentences(taken, sum(counts, Counter()), abbreviations):
        (endings if is_end else names).append(sentence)
        if min(len(endings), len(names)) >= most:
            break
    return Lessons([*taken[: sum(1 for _ in totals)], *names[:most]], endings[:most])


def _size(paragraph: str) -> int:
    return paragraph.count(" ") + 1


def _paragraphs(texts: list[str], generator: random.Random) -> list[str]:
    found = (" ".join(part.split()) for text in texts for part in _PARAGRAPH_BREAK.split(text))
    kept = [part for part in dict.fromkeys(found) if 0 < len(part) <= MAX_PARAGRAPH]
    generator.shuffle(kept)
    return kept


def _ordered(paragraphs: list[str], counts: Counter[str], model: Counter[str]) -> list[str]:
    """By turns: a random paragraph, and the one whose words are most like the treebank's."""
    scale = counts.total() / model.total()
    odds = {word: math.log(0.5 + 0.5 * scale * model[word] / n) for word, n in counts.items()}

    def likeness(paragraph: str) -> float:
        return sum(map(odds.__getitem__, paragraph.split())) / (_size(paragraph) + _SHORT)

    orders = (paragraphs, sorted(paragraphs, key=likeness, reverse=True))
    turns = merge(*(zip(accumulate(map(_size, order)), order, strict=True) for order in orders))
    return list(dict.fromkeys(paragraph for _, paragraph in turns))


def _hard_sentences(
    paragraphs: Iterable[str], counts: Counter[str], abbreviations: set[str]
) -> Iterator[tuple[str, bool]]:
    """Sentences with a full stop after a letter or an abbreviation, and whether it ends them.

    It does before a paragraph's end, or before a capital on a word that seldom has one. A letter
    before a word that nearly always has one is an initial.
    """
    common = COMMON * counts.total()
    for paragraph in paragraphs:
        for found in _SHORT_STOP.finditer(paragraph):
            short, following = found[1], found[2] or ""
            is_letter = len(short) == 2
            if not (is_letter or short.lower() in abbreviations) or following[:1].islower():
                continue
            capital, small = counts[following], counts[following.lower()]
            before = _PLAIN_END.finditer(paragraph, 0, found.start())
            start = max((end.end() for end in before), default=0)
            words = _WORD.findall(sentence := paragraph[start : found.end(1)])
            if not following or small > common:
                if len(words) > 3:
                    yield sentence, True
            elif is_letter and small > RATIO * capital and len(words) > 3 and words[-2].islower():
                yield sentence, True
            elif is_letter and capital > RATIO * small and following.istitle():
                after = _PLAIN_END.search(paragraph, found.start(2))
                yield paragraph[start : after.end() - 1 if after else None], False
            break
