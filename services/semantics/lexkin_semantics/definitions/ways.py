"""The ways of defining a term, which are the model's `defining.tsv`, and where a text uses them.

A batch is written with one character for each unit, so that a pattern is a regular expression.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from lexkin_semantics.definitions.word_sets import spelt_out
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.unit_sets import UnitSets
from lexkin_semantics.terms.units import Units
from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.errors import ModelError
from lexkin_shared.linguistics.tags import UPOS

FILE = "defining.tsv"
ASIDE, OTHER_NAME, FILLER = "aside", "other name", "filler"
TERM, SUBJECT, HEADWORD, CLASS = "X", "S", "H", "Y"
MAX_GAP, MAX_ASIDES, MAX_FILLERS = 30, 2, 3
FILLERS = "~"
_MARKS = {CLASS: "()", "...": f".{{0,{MAX_GAP}}}?", "^": r"\Z", "$": r"\Z"}
_TAGS = len(UPOS) + 1  # a treebank may have a tag of its own
# Characters from here to the surrogates mean nothing in a regular expression, and are matched fast.
_FIRST_CHARACTER = 0x100
MAX_WORDS = (0xD800 - _FIRST_CHARACTER) // _TAGS - 1


class Way(NamedTuple):
    number: int  # its place in the file
    name: str
    slot: str  # TERM, SUBJECT or HEADWORD
    before: re.Pattern[str] | None  # read backwards from the term
    after: re.Pattern[str]
    has_class_before: bool
    goes_on: bool  # what the term is, is said after it
    sides: tuple[list[str], list[str]]  # its items before the term, the nearest first; and after


class WayUsed(NamedTuple):
    """One way, at one term."""

    way: Way
    first: int  # the unit where its words start, before the term or after it
    class_at: int  # where the class's phrase starts, if that is after `first`; or else -1
    stop: int  # the unit after its words


class Ways:
    def __init__(self, rows: Sequence[tuple[str, str]], source: str) -> None:
        patterns = [(name, text.split()) for name, text in rows]
        words = {
            word
            for _, items in patterns
            for item in items
            for word in _choices(item)
            if word not in UPOS
        }
        if len(words) > MAX_WORDS:
            raise ModelError(f"{source} has more than {MAX_WORDS} different words")
        self._words = {word: number for number, word in enumerate(sorted(words), 1)}
        self._fillers = [items[1:] for name, items in patterns if name == FILLER]
        if any(_is_mark(item) for items in self._fillers for item in items):
            raise ModelError(f"{source}: after its X, a filler has only words and parts of speech")
        ways = [
            self._way(number, name, items, source)
            for number, (name, items) in enumerate(patterns)
            if name != FILLER
        ]
        asides, names = ([w for w in ways if w.name == name] for name in (ASIDE, OTHER_NAME))
        ways = [way for way in ways if way.name not in (ASIDE, OTHER_NAME)]
        self.names = names_of(rows)
        self.aside, self.other_name = (_any_of([w.after for w in some]) for some in (asides, names))
        self.asides = asides
        self.of_headwords = [way for way in ways if way.slot == HEADWORD]
        self.leading = [way for way in ways if way.before]
        self.following = [way for way in ways if not way.before and way.slot != HEADWORD]
        self.any_leading = _any_of([way.before for way in self.leading if way.before])
        self.any_following = _any_of([way.after for way in self.following])

    @staticmethod
    def of(language: Language) -> "Ways":
        rows = language.rows(FILE, 2)
        patterns = spelt_out([text for _, text in rows], language)
        named = tuple(zip((name for name, _ in rows), patterns, strict=True))
        return _compiled(named, str(language.folder / FILE))

    def unit_sets(self, units: Units) -> UnitSets:
        return UnitSets(units, self._words)

    def starts(self, items: list[str], sets: UnitSets, step: int) -> int:
        """The places from which the items may follow each other, in any sentence.

        Forwards, a place is that before a unit. Backwards, it is that after the unit before.
        """
        found = sets.every

        def moved(bits: int, units: int = 1) -> int:
            return bits >> units if step > 0 else bits << units

        for item in reversed(items):
            if item in ("...", FILLERS):
                reach = (
                    MAX_GAP
                    if item != FILLERS
                    else MAX_FILLERS * max(map(len, self._fillers), default=0)
                )
                for power in range(reach.bit_length()):
                    found |= moved(found, 1 << power)
            elif not _is_mark(item):
                fits = 0
                for word in _choices(item):
                    fits |= sets.of_tag(word) if word in UPOS else sets.of_word(word)
                found = (fits << (step < 0)) & moved(found) | (found if _is_optional(item) else 0)
        return found

    def written(self, units: Units, sets: UnitSets) -> str:
        """The batch with one character for each unit, which stands for its word and its tag."""
        word = sets.numbers.astype(np.uint32)
        tags = [UPOS.index(name) if name in UPOS else len(UPOS) for name in units.names["upos"]]
        codes = _FIRST_CHARACTER + word * _TAGS + np.array(tags, np.uint32)[units.columns["upos"]]
        return codes.astype("<u4").tobytes().decode("utf-32-le")

    def _way(self, number: int, name: str, items: list[str], source: str) -> Way:
        slots = [at for at, item in enumerate(items) if item in (TERM, SUBJECT, HEADWORD)]
        if len(slots) != 1 or len(items) < 2 or items.count(CLASS) > 1:
            raise ModelError(
                f"{source}: {' '.join(items)!r} needs one X, S or H, a word, and at most one Y"
            )
        before, after = items[: slots[0]][::-1], items[slots[0] + 1 :]
        return Way(
            number,
            name,
            items[slots[0]],
            self._expression(before, step=-1) if before else None,
            self._expression(after),
            CLASS in before,
            CLASS not in before and any(map(str.isalpha, "".join(after))),
            (before, after),
        )

    def _expression(self, items: list[str], step: int = 1) -> re.Pattern[str]:
        marks = _MARKS
        if FILLERS in items:
            fillers = ("".join(map(self._characters, filler[::step])) for filler in self._fillers)
            marks = marks | {FILLERS: f"(?:{'|'.join(fillers)}){{0,{MAX_FILLERS}}}?"}
        return re.compile("".join(marks.get(item) or self._characters(item) for item in items))

    def _characters(self, item: str) -> str:
        characters = ""
        for word in _choices(item):
            if word in UPOS:
                codes = range(UPOS.index(word), (len(self._words) + 1) * _TAGS, _TAGS)
                characters += "".join(chr(_FIRST_CHARACTER + code) for code in codes)
            else:
                first = _FIRST_CHARACTER + self._words[word] * _TAGS
                characters += f"{chr(first)}-{chr(first + _TAGS - 1)}"
        return f"[{characters}]?" if _is_optional(item) else f"[{characters}]"


_compiled = lru_cache(maxsize=16)(Ways)


def names_of(rows: Iterable[Sequence[str]]) -> list[str]:
    """Those of the ways in the file's rows."""
    return [*dict.fromkeys(name for name, _ in rows if name not in (ASIDE, OTHER_NAME, FILLER))]


def _is_mark(item: str) -> bool:
    return item in (*_MARKS, FILLERS)


def _is_optional(item: str) -> bool:
    return len(item) > 1 and item.endswith("?")


def _choices(item: str) -> list[str]:
    return (item[:-1] if _is_optional(item) else item).split("|")


def _any_of(expressions: list[re.Pattern[str]]) -> re.Pattern[str]:
    return re.compile("|".join(expression.pattern for expression in expressions) or "(?!)")


class Finder:
    """Finds the ways in one batch. A `sentence` is a range of units."""

    def __init__(self, ways: Ways, units: Units) -> None:
        self._ways, self._sets = ways, ways.unit_sets(units)
        self._text = ways.written(units, self._sets)
        self._backwards = self._text[::-1]

    def may_have_way(self, before: Ints, after: Ints, opens: Flags, verb_reach: Ints) -> Flags:
        """By term: false if `around` would find nothing, which is so for most.

        `opens` says that it opens its sentence. If it may be a subject, its verb starts at
        `verb_reach` or before; or else that is -1.
        """
        ways, sets = self._ways, self._sets

        def following(some: Iterable[Way]) -> Flags:
            return sets.flags(reduce(or_, (ways.starts(w.sides[1], sets, 1) for w in some), 0))

        has_aside = following(ways.asides)[after]
        found = has_aside | following(way for way in ways.following if way.slot != SUBJECT)[after]
        verbs = np.append(0, np.cumsum(following(ways.following)))
        found |= (verb_reach >= 0) & (verbs[np.maximum(verb_reach, after) + 1] > verbs[after])
        for way in ways.leading:
            led = (
                opens
                if way.sides[0] == ["^"]
                else sets.flags(ways.starts(way.sides[0], sets, -1))[before + 1]
            )
            found |= led & following([way])[after]
        return np.asarray(found)

    def around(self, before: int, after: int, sentence: range, verb: int) -> list[WayUsed]:
        """The ways at a term between these two units. `verb` is -1 unless it is a subject."""
        starts, is_subject = [after], verb >= 0
        while len(starts) <= MAX_ASIDES and (
            aside := self._ways.aside.match(self._text, starts[-1], sentence.stop)
        ):
            starts.append(aside.end())
        found = [
            use
            for start in ([*starts, verb] if verb > starts[-1] else starts)
            if self._ways.any_following.match(self._text, start, sentence.stop)
            for use in self._first(self._ways.following, start, sentence.stop, is_subject)
        ]
        for use in self._leading(before, starts, sentence):
            # A pattern that only asks the term to open its sentence has rivals for the same words.
            rivals = [other for other in found if other.first == use.first]
            if all(use.way.number < other.way.number for other in rivals):
                return [*(other for other in found if other not in rivals), use]
        return found

    def _leading(self, before: int, starts: list[int], sentence: range) -> Iterator[WayUsed]:
        """The words before a term show that it is a subject, as in `In der Physik ist ein X`."""
        size = len(self._text)
        backwards = (self._backwards, size - 1 - before, size - sentence.start)
        for way in self._ways.leading if self._ways.any_leading.match(*backwards) else ():
            if way.before and (led := way.before.match(*backwards)):
                for start in starts:
                    for use in self._first([way], start, sentence.stop, True):
                        first = size - led.end()
                        yield use._replace(first=first) if first <= before else use

    def under_headword(self, line: range) -> list[WayUsed]:
        return self._first(self._ways.of_headwords, line.start, line.stop, False)

    def other_name_at(self, after: int, sentence: range) -> int:
        """Where another name starts, for a term that ends before this unit; or -1."""
        found = self._ways.other_name.match(self._text, after, sentence.stop)
        return found.end() if found else -1

    def _first(self, ways: list[Way], start: int, stop: int, is_subject: bool) -> list[WayUsed]:
        """The first of the ways whose words after the term stand here, if any."""
        for way in ways:
            if (is_subject or way.slot != SUBJECT) and (
                found := way.after.match(self._text, start, stop)
            ):
                return [WayUsed(way, start, found.start(1) if found.lastindex else -1, found.end())]
        return []
