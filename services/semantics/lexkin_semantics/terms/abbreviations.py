"""The places where a text may define an abbreviation. `alignment.py` judges each.

Most are brackets: `heart failure (HF)`, or `HF (heart failure)`. The others are marked by
punctuation, or by the words that the model's `abbreviating.tsv` lists.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from lexkin_semantics.terms.alignment import Aligner, Definition, Extent
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.orthography import Orthography
from lexkin_shared.errors import ModelError
from lexkin_shared.linguistics.plain_forms import is_acronym

FILE = "abbreviating.tsv"
# What a place adds to the cost of the alignment.
COSTS = {
    "long form in brackets": 0.6,
    "no brackets": 1.0,
    "no space": 1.0,  # before the bracket
    "only punctuation": 1.7,  # between the two forms
    "apart": 1.4,  # other words follow the long form, as in `the Loan Deed of 1 May (the "LD")`
}
MAX_LONG = 160  # characters
MIN_GROWTH = 4  # times as long as the short form, a long form must be if it holds other acronyms
MAX_LIST_GAP = 600  # characters between two numbers of a list
_KINDS = (
    "before short",
    "filler",
    "after short",
    "before long",
    "defining",
    "no short",
    "no long",
    "no opening",
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv")
_OPENING, _CLOSING = "\"“„«‘`'", '"”“»’'

_BRACKETS = re.compile(
    r"\((?=((?:[^()]|\([^()]{1,20}\)){1,200})\))|\[(?=([^\[\]]{1,200})\])"
    r"|\{(?=([^{}]{1,200})\})|（(?=([^（）]{1,200})）)"
)
_ITEM = re.compile(r"(?:[^;,]|,(?!\s))+|$")
_QUOTED = re.compile(rf"(?<!\w)[{_OPENING}]([^{_OPENING}{_CLOSING}]{{1,20}}?),?[{_CLOSING}'](?!\w)")
_LEGEND = re.compile(r"[;:.] ([^\W\d_][\w-]{1,9})(?:,| =|:) ([^\W\d_][^;:.,()]{3,80})(?=[;.])")
_CLAUSE_END = re.compile(r"(?s).*(?:[.?!;:]\s|\n\s*\n|[\"“”])")
_WORDS = re.compile(r"(?:[\w'’&/–-]|,? (?!\s)|\n(?!\s))+")
_WORD_END = re.compile(r"\w(?![\w'’-])")
_DASH = r"\s*[—–]\s*|\s+--?\s+|--"
_MARK_BEFORE = re.compile(rf"(?:,\s+|{_DASH})$")
_MARK_AFTER = re.compile(rf"[,.;]|{_DASH}|\s*$")
_MARK_OF_LIST = re.compile(rf"\s*[:=]\s+|{_DASH}|\t+| {{2,}}|,\s+")


@dataclass(frozen=True)
class AbbreviationCues:
    """The rows of `abbreviating.tsv`. Without them, only punctuation marks a definition."""

    phrases: dict[str, frozenset[str]]

    @classmethod
    def of(cls, language: Language) -> "AbbreviationCues":
        phrases = defaultdict[str, frozenset[str]](frozenset)
        for kind, listed in language.rows(FILE, 2):
            if kind not in _KINDS:
                raise ModelError(f"{language.folder / FILE}: {kind!r} is not a kind of cue")
            phrases[kind] |= {phrase.strip() for phrase in listed.split(",")} - {""}
        return cls(dict(phrases))

    def listed(self, kind: str) -> frozenset[str]:
        return self.phrases.get(kind, frozenset())

    def _any(self, *kinds: str) -> str:
        phrases = sorted(chain(*map(self.listed, kinds)), key=lambda phrase: (-len(phrase), phrase))
        options = "|".join(r"\s+".join(map(re.escape, phrase.split())) for phrase in phrases)
        return rf"(?:(?<!\w)(?:{options})(?![\w-]))" if phrases else "(?!)"

    @cached_property
    def around_short(self) -> re.Pattern[str]:
        """Matches what brackets hold. Its group is without the likes of `hereafter the`."""
        before, after = self._any("before short", "filler"), self._any("after short")
        return re.compile(rf"(?s)\s*(?:{before}[,:]?\s+)*(.+?)(?:,?\s+{after})?\s*$")

    @cached_property
    def before_short(self) -> re.Pattern[str]:
        cue, filler = self._any("before short"), self._any("filler")
        words = rf"(?:{filler},?\s+){{0,4}}(?:{cue}\s+(?:{filler}\s+){{0,4}}){{1,3}}"
        return re.compile(rf"(?:,?\s+|{_DASH}){words}[{_OPENING}]?$")

    @cached_property
    def before_long(self) -> re.Pattern[str]:
        """Its group is set if the words say that what they follow is an abbreviation."""
        cue, filler = rf"({self._any('before long')})|{self._any('defining')}", self._any("filler")
        words = rf"(?:{filler}\s+){{0,3}}(?:{cue}):?\s+(?:{filler}\s+)?"
        return re.compile(rf"[{_CLOSING}']?(?:,?\s+\(?|{_DASH}){words}[{_OPENING}]?")

    @cached_property
    def after_short(self) -> re.Pattern[str]:
        return re.compile(rf"\s+{self._any('after short')}")


NO_CUES = AbbreviationCues({})


def definitions(
    text: str,
    function_words: Container[str],
    orthography: Orthography,
    cues: AbbreviationCues = NO_CUES,
) -> Iterator[Definition]:
    """The definitions in a text. `function_words` are cheap to skip."""
    barred = map(cues.listed, ("no short", "no long", "no opening"))
    aligned = Aligner(text, function_words, orthography, *barred)
    finder, seen = _Finder(text, aligned, cues), set()
    for options in chain(finder.in_brackets(), finder.in_legends(), finder.in_prose()):
        if (best := _best(options)) and best.short not in seen:
            seen.add(best.short)
            yield best


_Options = Iterable[Definition | None]


def _best(options: _Options) -> Definition | None:
    return max(filter(None, options), key=lambda option: option.margin, default=None)


@dataclass(frozen=True)
class _Finder:
    """Each of its public methods yields the possible definitions of one place after another."""

    text: str
    aligned: Aligner
    cues: AbbreviationCues

    def in_brackets(self) -> Iterator[_Options]:
        text = self.text
        for found in _BRACKETS.finditer(text):
            inside, before = found.span(found.lastindex or 0), self._clause_before(found.start())
            if self._is_list_number(inside):
                continue
            if found.start() and text[found.start() - 1].isalnum() and found[0].isascii():
                yield self._in_several_words(inside, before, COSTS["no space"])
            elif before[1] < found.start() or not found[0].isascii():
                yield self._bracketed(inside, before)

    def in_legends(self) -> Iterator[_Options]:
        """`HF, heart failure; MI, myocardial infarction.`"""
        for found in _LEGEND.finditer(self.text):
            yield [self.aligned(found.span(1), found.span(2), COSTS["no brackets"], whole=True)]

    def in_prose(self) -> Iterator[_Options]:
        capital = self.aligned.orthography.capital
        shorts = re.compile(rf"(?<![\w.&/-])(?:(?:{capital}\.){{2,}}|\w+?{capital}[\w&/-]*)")
        for found in shorts.finditer(self.text):
            yield chain(self._before(found.span()), self._after(found.span()))

    def _bracketed(self, inside: Extent, before: Extent) -> _Options:
        text, aligned = self.text, self.aligned
        first, *rest = (self._stripped(*item.span()) for item in _ITEM.finditer(text, *inside))
        space = max(text.rfind(" ", *before), text.rfind("\n", *before), before[0] - 1)
        last_word = (space + 1, before[1])
        yield aligned(first, before, 0)
        yield aligned(last_word, first, COSTS["long form in brackets"], whole=True)
        for second in rest[:1]:
            yield aligned(second, first, COSTS["no brackets"], whole=True)
        if (bare := self.cues.around_short.match(text, *first)) and bare.span(1) != first:
            yield aligned(last_word, bare.span(1), COSTS["long form in brackets"], whole=True)
        bare = self.cues.around_short.match(text, *inside)
        if bare and bare.span(1) != first and is_acronym(bare[1]):
            yield aligned(self._stripped(*bare.span(1)), before, 0)
        for quoted in _QUOTED.finditer(text, *inside):
            if is_acronym(quoted[1]):
                yield aligned(quoted.span(1), before, 0)
                for word in _WORD_END.finditer(text, *before):
                    room = (before[0], word.end())
                    yield from self._in_several_words(quoted.span(1), room, COSTS["apart"])

    def _before(self, short: Extent) -> _Options:
        """`annual percentage rate, or APR`"""
        text, reach = self.text, max(short[0] - 60, 0)
        if text[short[0] - 2 : short[0] - 1] == "(" or text[short[0] - 1 : short[0]] == "(":
            return
        mark = _MARK_BEFORE.search(text, max(short[0] - 5, 0), short[0])
        if cue := self.cues.before_short.search(text, reach, short[0]):
            end, cost = cue.start(), COSTS["no brackets"]
        elif mark and self.cues.after_short.match(text, short[1]):
            end, cost = mark.start(), 0
        elif mark and _MARK_AFTER.match(text, short[1]):
            end, cost = mark.start(), COSTS["only punctuation" if "," in mark[0] else "no brackets"]
        else:
            return
        yield from self._in_several_words(short, self._clause_before(end), cost)

    def _after(self, short: Extent) -> _Options:
        """`APR stands for annual percentage rate`, or a line in a list of abbreviations."""
        text = self.text
        if cue := self.cues.before_long.match(text, short[1]):
            cost = 0 if cue[1] else COSTS["no brackets"]
        elif cue := _MARK_OF_LIST.match(text, short[1]):
            opens_line = text[short[0] - 1 : short[0]] in ("", "\n") and "," not in cue[0]
            cost = COSTS["no brackets" if opens_line else "only punctuation"]
        else:
            return
        if words := _WORDS.match(text, cue.end(), cue.end() + MAX_LONG):
            for word in _WORD_END.finditer(text, *words.span()):
                room = (words.start(), word.end())
                ends_item = word.end() == words.end() or text[word.end()] in ",\n"
                if cost < COSTS["only punctuation"] or ends_item:
                    yield from self._in_several_words(short, room, cost, whole=True)

    def _in_several_words(
        self, short: Extent, room: Extent, cost: float, whole: bool = False
    ) -> _Options:
        """For places where letters often fit by chance."""
        written = self.text[slice(*short)]
        if is_acronym(written) and (found := self.aligned(short, room, cost, whole)):
            long = self.text[slice(*found.long)]
            words = re.split(r"[\s-]+", long)
            is_list = any(map(is_acronym, words)) and len(long) <= MIN_GROWTH * len(written)
            if not cost or (len(words) > 1 and "_" not in long and not is_list):
                yield found

    def _is_list_number(self, inside: Extent) -> bool:
        """Whether it is the likes of `(iv)` after `(iii)`, or `(B)` before `(C)`."""
        label = self.text[slice(*inside)]
        neighbours = [
            chr(ord(label) + step) for step in (-1, 1) if len(label) == 1 and label.isalpha()
        ]
        if label.lower() in _ROMAN:
            at = _ROMAN.index(label.lower())
            numerals = [*_ROMAN[max(at - 1, 0) : at], *_ROMAN[at + 1 : at + 2]]
            neighbours += numerals if label.islower() else map(str.upper, numerals)
        near = self.text[max(inside[0] - MAX_LIST_GAP, 0) : inside[1] + MAX_LIST_GAP]
        return label in ("ii", "iii") or any(f"({other})" in near for other in neighbours)

    def _clause_before(self, end: int) -> Extent:
        start, end = self._stripped(max(end - MAX_LONG, 0), end)
        boundary = _CLAUSE_END.match(self.text, start, end)
        return self._stripped(boundary.end() if boundary else start, end)

    def _stripped(self, start: int, end: int) -> Extent:
        text = self.text
        closing = f"{_CLOSING},;:"
        while start < end and (text[start].isspace() or text[start] in _OPENING):
            if text[start] in "'`":
                closing += "'"  # or else it may be a prime
            start += 1
        while start < end and (text[end - 1].isspace() or text[end - 1] in closing):
            end -= 1
        return start, end
