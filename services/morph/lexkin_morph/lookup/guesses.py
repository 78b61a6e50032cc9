"""An unknown form's lemma, by analogy with the known words that end like it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from lexkin_morph.lookup.symbols import fold
from lexkin_shared.linguistics.plain_forms import shared_prefix

FILE = "endings.bin"
LONGEST = 9  # letters of an ending
MIN_STEM = 4  # letters; a shorter known word is a guess's stem too often by chance
UNFORESEEN = 0.5  # on top of the best guess, for an inflection that the paradigms do not guess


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

    def settled(
        self, form: str, readings: list[Reading], is_stem: Callable[[str], bool]
    ) -> list[Reading]:
        """The readings with one guessed lemma for each inflected tag.

        A lemma that is known, though as another part of speech, goes before the analogy.
        """
        folded, rivals, kept = fold(form), dict[int, list[Reading]](), []
        for reading in readings:
            if reading.guessed and reading.tag_set in self.tags:
                rivals.setdefault(reading.tag_set, []).append(reading)
            else:
                kept.append(reading)
        known = {fold(reading.lemma) for reading in readings if not reading.guessed}
        is_open = not known and form.islower()  # it may be inflected in a way that no rule has
        if not (rivals or is_open):
            return readings
        for tag, lemma in self.lemmas(folded).items():
            if (own := rivals.get(tag)) is None:
                if is_open and lemma != folded:
                    kept.append(Reading(min(readings).cost + UNFORESEEN, lemma, tag, True))
                continue
            offered = [fold(reading.lemma) for reading in own]
            stems = [other for other in offered if other in known and other != folded]
            if not stems and form.islower() and (others := {*offered} - {lemma}):
                stems = [o for o in sorted(others) if len(o) >= MIN_STEM and is_stem(o)]
            if stems and (lemma in stems or is_stem(lemma)):
                stems = []
            best, lemma = min(own), stems[0] if stems else lemma
            shared = shared_prefix(fold(best.lemma), lemma)
            kept.append(best._replace(lemma=best.lemma[:shared] + lemma[shared:]))
        return kept
