"""A batch's trees as *units*: what a reader takes for one word, such as `X-linked`.

The treebank splits at hyphens and before `'s`, but no term starts or ends inside such a word.
"""

import re
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import repeat
from typing import Any

import numpy as np

from lexkin_semantics.store.echoes import with_echoes
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.morphology import Morphology
from lexkin_semantics.terms.orthography import Orthography, singular
from lexkin_semantics.words.good_examples import sentence_quality
from lexkin_semantics.words.links import word_key
from lexkin_shared.arrays.columns import Flags, Ints, grouped, intern, owners, taken
from lexkin_shared.linguistics.plain_forms import clean, is_acronym, plain
from lexkin_shared.payloads.chart import Gap
from lexkin_shared.payloads.forest import ROOT, Trees

NOMINAL = ("NOUN", "PROPN")
FUNCTIONAL = frozenset(("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"))
MAX_SYMBOL = 2  # letters
MIN_SHOUTED = 3  # words in capitals, from which a sentence without small letters is a heading
_SIGNS = frozenset(("-", "+", "++", "#", ":"))  # none is the head of a longer unit
_LISTED = ("start", "end", "bare_end", "parent", "sentence")


@dataclass(frozen=True)
class Units:
    """Lists by unit, unless marked. A unit has the tag and the arc of its head word."""

    orthography: Orthography
    inflects: bool  # its language has a `Morphology`
    text: str  # the batch's, which the offsets point into
    start: list[int]
    end: list[int]
    bare_end: list[int]  # without a possessive ending
    spelt: list[str]  # as a key spells it before the head of a phrase
    base: list[str]  # and as the head: without its inflection
    stem: list[str]  # if it `inflects`: as a key spells it anywhere in a phrase
    word: list[str]  # the head word's `lemma|UPOS`
    upos: list[str]
    feats: list[str]
    relation: list[str]
    parent: list[int]  # or ROOT
    is_single: list[bool]  # it is one word of the tree, apart from a possessive ending
    is_word: list[bool]  # and it is used as that word: no participle that serves as an adjective
    sentence: list[int]
    is_echo: Flags
    # Some of those as arrays, with `head_start` and `kind`. Units of one form and analysis have
    # the same kind, which is -1 unless `is_word`.
    columns: dict[str, Ints]
    names: dict[str, list[str]]  # what the numbers in the columns `upos` and `relation` stand for

    firsts: list[int]  # by sentence: offsets into the units
    piece: list[int]  # by sentence
    quality: list[int]  # by sentence

    @classmethod
    def of(cls, trees: Trees, language: Language, is_echo: Flags | None = None) -> "Units":
        """`is_echo` marks the words that repeat earlier text."""
        is_echo = np.zeros(len(trees.head), np.bool_) if is_echo is None else is_echo
        quality = sentence_quality(trees, np.zeros(len(trees.head)))
        words, sentence, orthography = trees.words, owners(trees.sentences), language.orthography
        forms = list(map(plain, words.forms))
        tags = [tag.split("\t") for tag in words.tags]
        parent = np.where(trees.head > 0, trees.sentences[sentence] + trees.head - 1, ROOT)
        is_ending = _possessive_endings(trees, parent)
        opens = ~(_joined_to_previous(trees, forms, sentence, orthography.run_on) | is_ending)
        unit, first = np.cumsum(opens) - 1, np.flatnonzero(opens)
        last = np.append(first[1:], len(opens))[: len(first)] - 1
        bare_last = last - is_ending[last]
        head = first.copy()
        is_word = np.array([form not in _SIGNS for form in forms], np.bool_)[words.form]
        leaving = np.flatnonzero(((parent == ROOT) | (unit[parent] != unit)) & is_word & ~is_ending)
        head[unit[leaving]] = leaving

        kind, spellings = _spellings(trees, forms, sentence, language)
        spelt, base, word, stem = (np.array(column, object) for column in spellings)
        unit_spelt, unit_base = spelt[kind[first]].tolist(), base[kind[first]].tolist()
        unit_stem = stem[kind[first]].tolist() if language.morphology else unit_spelt
        for at in np.flatnonzero(last > first).tolist():
            unit_spelt[at] = "".join(parts := spelt[kind[first[at] : last[at] + 1]].tolist())
            if (end := bare_last[at]) > first[at]:
                *before, final = parts[: end - first[at] + 1]
                ending = base[kind[end]] if tags[words.tag[end]][0] in NOMINAL else final
                unit_base[at] = "".join(before).lower() + ending.lower()
                if any(map(is_acronym, [*before, final])):
                    unit_base[at] = "".join([*before, ending])
                if language.morphology:
                    written = zip(taken(forms, words.form[first[at] : end]), before, strict=True)
                    start = "".join(b if is_acronym(b) else form.lower() for form, b in written)
                    unit_base[at] = unit_stem[at] = start + stem[kind[end]]
        tag = words.tag[head]
        is_verb = np.array([upos == "VERB" for upos, _, _ in tags], np.bool_)[tag]
        is_attribute = np.array([name == "amod" for name in trees.relations], np.bool_)
        is_attribute = is_attribute[trees.relation[head]]
        if language.morphology:  # a participle that agrees with the noun before it
            agrees = ["VerbForm=Part" in feats and "Number=" in feats for _, _, feats in tags]
            is_clause = np.array([name == "acl" for name in trees.relations], np.bool_)
            is_attribute |= is_clause[trees.relation[head]] & np.array(agrees, np.bool_)[tag]
        is_plain = (first == bare_last) & ~(is_verb & is_attribute)
        lengths = np.fromiter(map(len, words.forms), np.int32)[words.form]
        word_end = np.where(
            words.part == 1, np.minimum(words.start + lengths, words.end), words.end
        )
        columns = {
            "start": words.start[first],
            "end": words.end[last],
            "head_start": words.start[head],
            "bare_end": word_end[bare_last],
            "parent": np.where(parent[head] == ROOT, ROOT, unit[parent[head]]),
            "sentence": sentence[first],
            "upos": tag,
            "relation": trees.relation[head],
            "kind": np.where(is_plain, kind[first], -1),
        }
        names = {"upos": [upos for upos, _, _ in tags], "relation": trees.relations}
        names["feats"] = [feats for _, _, feats in tags]
        return cls(
            orthography=orthography,
            inflects=language.morphology is not None,
            text=trees.source.joined,
            **{name: columns[name].tolist() for name in _LISTED},
            upos=taken(names["upos"], tag),
            relation=taken(trees.relations, columns["relation"]),
            columns=columns,
            names=names,
            spelt=unit_spelt,
            base=unit_base,
            stem=unit_stem,
            word=word[kind[head]].tolist(),
            feats=taken(names["feats"], tag),
            is_single=(first == bare_last).tolist(),
            is_word=is_plain.tolist(),
            firsts=[*unit[trees.sentences[:-1]].tolist(), len(first)],
            piece=trees.source.piece_at(words.start[trees.sentences[:-1]]).tolist(),
            quality=with_echoes(quality, trees.sentences, is_echo).tolist(),
            is_echo=is_echo[head],
        )

    def is_among(self, column: str, wanted: Container[str]) -> Flags:
        """By unit: whether its `upos` or its `relation` is one of these."""
        is_wanted = np.array([name in wanted for name in self.names[column]], np.bool_)
        return is_wanted[self.columns[column]]

    def is_spelt(self, words: Container[str]) -> Flags:
        """By unit: whether it is one of these."""
        spelt, spellings = self._interned
        return np.fromiter(map(words.__contains__, spellings), np.bool_, len(spellings))[spelt]

    def numbered(self, numbers: Mapping[str, int]) -> Ints:
        """By unit: the number that its spelling has, or 0."""
        spelt, spellings = self._interned
        return np.fromiter(map(numbers.get, spellings, repeat(0)), np.int32, len(spellings))[spelt]

    @cached_property
    def characters(self) -> Ints:
        """The text's code points, and three spaces after them."""
        return np.frombuffer(f"{self.text}   ".encode("utf-32-le", "surrogatepass"), "<u4")

    @cached_property
    def _interned(self) -> tuple[Ints, list[str]]:
        return intern(self.spelt)

    def starts_with(self, column: str, starts: tuple[str, ...]) -> Flags:
        return self.is_among(
            column, [name for name in self.names[column] if name.startswith(starts)]
        )

    def has(self, feature: str) -> Flags:
        """By unit: whether its features hold this text. A `|` ends each of them, the last too."""
        has_it = np.array([feature in f"{feats}|" for feats in self.names["feats"]], np.bool_)
        return has_it[self.columns["upos"]]

    def is_article(self, unit: int) -> bool:
        feats = self.feats[unit]
        return self.upos[unit] == "DET" and ("PronType=Art" in feats or "Definite=" in feats)

    def key(self, first: int, last: int, head: int) -> str:
        """The name of the entry for these units: `text|UPOS`, whatever their inflection.

        Names count as nouns. Capitals stay only in an acronym, and in a name of one word.
        A phrase that `inflects` is named by the stems of all its words but the articles.
        """
        upos = self.upos[head]
        if first == last:
            text = self.base[head]
            if is_acronym(text):
                upos = "ADJ" if upos in ("ADJ", "VERB") and not self.is_single[head] else "NOUN"
            elif self.text[self.start[head]].isupper() and self._keeps_capital(head):
                text = text.capitalize()
            elif upos == "VERB" and not self.is_word[head]:
                text, upos = self.stem[head], "ADJ"
        elif self.inflects:
            inside = (at for at in range(first + 1, last + 1) if not self.is_article(at))
            text = " ".join(self.stem[at] for at in (first, *inside))
        elif last - first == 2 and self.upos[first + 1] == "CCONJ":  # neither noun is the head
            text = f"{self.spelt[first]} {self.spelt[first + 1]} {self.spelt[last]}"
        elif head == last:
            text = f"{' '.join(self.spelt[first:head])} {self.base[head]}"
        else:
            text = " ".join(
                [*self.spelt[first:head], self.base[head], *self.spelt[head + 1 : last + 1]]
            )
        if " " in text:
            text = text.replace(" / ", "/").replace(" , ", ", ")
        return f"{text}|{upos if upos in ('VERB', 'ADJ', 'ADV') else 'NOUN'}"

    def _keeps_capital(self, unit: int) -> bool:
        """Whether it is a name, or a symbol such as `Mg`."""
        is_name = self.upos[unit] == "PROPN" or (
            self.upos[unit] == "NOUN" and len(self.spelt[unit]) <= MAX_SYMBOL
        )
        return is_name and self.is_single[unit]

    def written(self, first: int, last: int) -> str:
        """The units as they stand in the text, on one line."""
        text = self.text[self.start[first] : self.bare_end[last]]
        return (
            text if text.isascii() and text.isprintable() else " ".join(plain(clean(text)).split())
        )


def _possessive_endings(trees: Trees, parent: Ints) -> Flags:
    """By word: it is a case marker that is written onto its own head."""
    words = trees.words
    is_case = np.array([name == "case" for name in trees.relations], np.bool_)[trees.relation]
    touches = words.start <= np.roll(words.end, 1)
    return np.asarray(is_case & touches & (parent == np.arange(len(parent)) - 1) & (parent != ROOT))


def _joined_to_previous(trees: Trees, forms: list[str], sentence: Ints, run_on: str) -> Flags:
    """By word: no space parts it from the one before, and they meet in a hyphen or a digit."""
    words = trees.words

    def by_word(test: Callable[[str], bool], texts: list[str] = forms) -> Flags:
        return np.fromiter(map(test, texts), np.bool_, len(texts))[words.form]

    firsts, lasts = [form[:1] for form in forms], [form[-1:] for form in forms]
    touches = (np.roll(words.gap, 1) == Gap.NONE) & (words.part <= 1)
    touches &= np.diff(sentence, prepend=-1) == 0
    opens, closes = by_word(str.isalnum, firsts), by_word(str.isalnum, lasts)
    after_word, before_word = touches & np.roll(closes, 1), np.roll(touches & opens, -1)
    dashed = by_word("-".__eq__, lasts)
    hyphen = by_word("-".__eq__) & after_word & before_word
    prefix = touches & opens & np.roll(dashed & opens, 1)
    in_script = re.compile(f"{run_on}*").fullmatch  # one without spaces has words that touch
    may_run_on = by_word(lambda form: in_script(form) is not None)
    runs_on = after_word & opens & may_run_on & np.roll(may_run_on, 1)
    # The signs of `C#` and `C++`, unlike those of `page#top` and `a+b`.
    is_plus, after_name = by_word("+".__eq__) & touches, np.roll(by_word(str.isupper, firsts), 1)
    doubled = is_plus & np.roll(is_plus & ~before_word, -1) & after_word & after_name
    sign = by_word(("#", "++").__contains__) & after_word & after_name & ~before_word
    is_colon = by_word(":".__eq__) & touches  # of `std::vector`
    scope = is_colon & after_word & np.roll(is_colon & before_word, -1)
    signs = sign | doubled | np.roll(doubled, 1) | scope | np.roll(scope, 1) | np.roll(scope, 2)
    return np.asarray(hyphen | np.roll(hyphen, 1) | prefix | runs_on | signs)


def _spellings(
    trees: Trees, forms: list[str], sentence: Ints, language: Language
) -> tuple[Ints, list[Any]]:
    """By word, a number for its form and analysis; and by that, what `_described` gives."""
    words, sentences = trees.words, len(trees.sentences) - 1
    has_small = np.array([form != form.upper() for form in forms], np.bool_)[words.form]
    in_capitals = np.fromiter(map(str.isupper, forms), np.bool_)[words.form]
    is_heading = (np.bincount(sentence, has_small, sentences) == 0) & (
        np.bincount(sentence, in_capitals, sentences) >= MIN_SHOUTED
    )
    columns = (words.form, words.lemma, words.tag, is_heading[sentence])
    sizes = (len(forms), len(words.lemmas), len(words.tags), 2)
    codes = np.ravel_multi_index(columns, sizes)
    distinct, _, kind = grouped(codes)
    *ids, shouted = np.unravel_index(distinct, sizes)
    found = map(
        _described,
        *map(taken, (forms, words.lemmas, words.tags), ids),
        shouted.tolist(),
        repeat(language.orthography.plurals),
        repeat(language.morphology),
    )
    return kind, list(zip(*found, strict=True)) or [()] * 4


@lru_cache(maxsize=100_000)
def _described(
    form: str,
    lemma: str,
    tag: str,
    shouted: bool,
    plurals: tuple[str, ...],
    morphology: Morphology | None,
) -> tuple[str, str, str, str]:
    """A word's `spelt`, `base`, `word` and `stem`."""
    (spelt, base), upos = _spelling(form, lemma, tag, shouted, plurals), tag.partition("\t")[0]
    stem = morphology.stem(form, lemma, tag, shouted) if morphology else spelt
    if morphology and upos in (*NOMINAL, "ADJ"):
        base = stem
    return spelt, base, word_key(lemma, upos), stem


def _spelling(
    form: str, lemma: str, tag: str, shouted: bool, plurals: tuple[str, ...]
) -> tuple[str, str]:
    if is_acronym(form) and not shouted:
        return form, singular(form, plurals)
    form, lemma = form.lower(), plain(lemma).lower()
    is_noun = tag.startswith(NOMINAL)
    if (is_noun and "Number=Plur" not in tag) or "Abbr=Yes" in tag or "Typo=Yes" in tag:
        return form, form
    agrees = tag.startswith("ADJ") and ("Number=" in tag or "Gender=" in tag)
    return lemma if agrees else form, lemma


def is_inside(first: str, second: str) -> bool:
    """Whether one term is a part of the other. Their contexts are then the same occurrences."""
    a, b = (f" {term.lower()} " for term in (first, second))
    return a in b or b in a
