"""Which guesses an unknown form needs, and their lemmas, by analogy with the known words."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from lexkin_morph.lookup.symbols import fold
from lexkin_shared.linguistics.plain_forms import shared_prefix

FILE = "endings.bin"
LONGEST = 9  # letters of an ending
MIN_STEM = 4  # letters; a shorter known word is a guess's stem too often by chance
UNFORESEEN = 0.5  # on top of the best guess, for an inflection that the paradigms do not guess
LEARNED_PLURAL = 8  # letters, from which a word that ends as `villi` does is surely such a plural
PRODUCTIVE = 20  # endings that lead to one change
COMMON = 0.0  # a reading that costs less is well known from the treebank
BARE = ""  # the part of speech of a set of tags
CACHED_STEMS = 200_000
_DRAWN_OUT = re.compile(r"(.)\1\1+")


class Reading(NamedTuple):
    cost: float
    lemma: str
    tag_set: int  # a single tag, or all those of a bare unknown word
    guessed: bool


@dataclass(frozen=True)
class Endings:
    """How known words with each ending make their lemma, where a shorter ending would mislead."""

    tags: list[int]  # the inflected tags, as morph numbers them
    endings: dict[str, int]  # → a row of `changes`
    changes: list[list[list[str]]]  # by tag: the letters to take off, and those to add

    def lemmas(self, form: str) -> dict[int, str]:
        """The lemma of a form in lower case, if it had each of the tags."""
        ends = (form[at:] for at in range(max(len(form) - LONGEST, 1), len(form) + 1))
        row = next(self.endings[end] for end in ends if end in self.endings)
        return {
            tag: form.removesuffix(off) + on
            for tag, (off, on) in zip(self.tags, self.changes[row], strict=True)
        }

    @cached_property
    def reach(self) -> Counter[tuple[int, str, str]]:
        """How many endings lead to each change of each tag."""
        rows = (zip(self.tags, self.changes[row], strict=True) for row in self.endings.values())
        return Counter((tag, off, on) for row in rows for tag, (off, on) in row)

    @cached_property
    def replacements(self) -> dict[int, list[tuple[str, str]]]:
        """By tag: every change that puts other letters in an ending's place, the longest first."""
        by_tag = zip(self.tags, zip(*self.changes, strict=True), strict=True)
        return {
            tag: sorted(
                {(off, on) for off, on in changes if off and on}, key=lambda c: (-len(c[0]), c)
            )
            for tag, changes in by_tag
        }


class Guesser:
    """Settles what the transducer guessed. `parts` has the part of speech of each tag set."""

    def __init__(
        self, endings: Endings, parts: list[str], readings: Callable[[str], list[Reading]]
    ) -> None:
        self._endings, self._parts, self._readings = endings, parts, readings
        self._known_as = lru_cache(maxsize=CACHED_STEMS)(self._parts_of_stem)
        self._inflected = frozenset(endings.tags)
        self._plurals = {tag for tag in endings.tags if parts[tag] == "NOUN"}

    def settled(self, form: str, readings: list[Reading]) -> list[Reading]:
        """The readings without needless guesses, and with one lemma for each of the others."""
        if _DRAWN_OUT.search(form) and all(reading.guessed for reading in readings):
            readings = self._shortened(form) or readings
        parts, sure = self._parts, [reading for reading in readings if not reading.guessed]
        known = {parts[reading.tag_set] for reading in sure} - {"PROPN"}
        is_inflected = form.islower() and all(fold(reading.lemma) != form for reading in sure)
        if known and is_inflected and "VERB" not in known:
            known.add(BARE)  # `stiffest` is no new word; but a verb's forms do become words
        readings = [r for r in readings if not (r.guessed and parts[r.tag_set] in known)]
        inflected = self._inflected
        if (sure or not form.islower()) and not any(
            reading.guessed and reading.tag_set in inflected for reading in readings
        ):
            return readings
        settled = self._by_analogy(form, readings)
        added = {r.tag_set for r in settled} - {r.tag_set for r in readings}
        if len(form) >= LEARNED_PLURAL and added & self._plurals:
            return [r for r in settled if parts[r.tag_set] != BARE]
        return settled

    def _shortened(self, form: str) -> list[Reading]:
        """The readings of the known word that a form draws out: `sooo`, `prettty`.

        A form in capitals is a code, and so is one that starts with the repeated letter: `xxxi`.
        """
        for letters in () if form.isupper() or _DRAWN_OUT.match(form) else (r"\1\1", r"\1"):
            found = self._readings(_DRAWN_OUT.sub(letters, form.lower()))
            known = [r for r in found if not r.guessed and self._parts[r.tag_set] != "PROPN"]
            if known and (letters == r"\1" or known[0].cost < COMMON):
                return known
        return []

    def _by_analogy(self, form: str, readings: list[Reading]) -> list[Reading]:
        folded, rivals, kept = fold(form), dict[int, list[Reading]](), []
        for reading in readings:
            if reading.guessed and reading.tag_set in self._inflected:
                rivals.setdefault(reading.tag_set, []).append(reading)
            else:
                kept.append(reading)
        known = {fold(reading.lemma) for reading in readings if not reading.guessed}
        is_open = not known and form.islower()  # it may be inflected in a way that no rule has
        for tag, lemma in self._endings.lemmas(folded).items():
            if guesses := rivals.get(tag):
                offered = [fold(reading.lemma) for reading in guesses]
                lemma = self._singular(form, tag) or self._likeliest(form, lemma, offered, known)
                shared = shared_prefix(fold((best := min(guesses)).lemma), lemma)
                kept.append(Reading(best.cost, best.lemma[:shared] + lemma[shared:], tag, True))
            elif is_open and lemma != folded and self._is_plausible(folded, lemma, tag):
                kept.append(Reading(min(readings).cost + UNFORESEEN, lemma, tag, True))
        return kept

    def _is_plausible(self, form: str, lemma: str, tag: int) -> bool:
        """A rare way to make a plural is guessed only for a known noun's compound: `hindfeet`."""
        shared = shared_prefix(form, lemma)
        reach = self._endings.reach[tag, form[shared:], lemma[shared:]]
        if tag not in self._plurals or shared == len(lemma) or reach >= PRODUCTIVE:
            return True
        return any("NOUN" in self._known_as(lemma[at:]) for at in range(1, len(lemma) - 2))

    def _singular(self, form: str, tag: int) -> str | None:
        """A known noun whose plural this can be in another language's way: `fibroses`."""
        if tag not in self._plurals or len(form) < MIN_STEM + 2 or not form[1:].islower():
            return None
        folded, changes = fold(form), self._endings.replacements[tag]
        stems = (folded.removesuffix(off) + on for off, on in changes if folded.endswith(off))
        return next((stem for stem in stems if "NOUN" in self._known_as(stem)), None)

    def _likeliest(self, form: str, analogy: str, offered: list[str], known: set[str]) -> str:
        """A lemma that is known, though as another part of speech, goes before the analogy."""
        stems = [other for other in offered if other in known and other != fold(form)]
        if not stems and form.islower():
            others = sorted({*offered} - {analogy})
            stems = [other for other in others if len(other) >= MIN_STEM and self._known_as(other)]
        return stems[0] if stems and not (analogy in stems or self._known_as(analogy)) else analogy

    def _parts_of_stem(self, stem: str) -> set[str]:
        found = self._readings(stem)
        return {self._parts[r.tag_set] for r in found if r.lemma == stem and not r.guessed}
