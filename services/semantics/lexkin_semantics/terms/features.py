"""What the ranking knows of each candidate. The model's `ranking.tsv` has a weight for each."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from lexkin_semantics.terms.categories import MOSTLY, OFTEN, Category
from lexkin_semantics.terms.compound_features import of_compounds
from lexkin_semantics.terms.gathering import Candidate
from lexkin_semantics.terms.general import GeneralCounts
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.nesting import nesting
from lexkin_semantics.terms.shapes import STRUCTURES
from lexkin_semantics.terms.usage import NO_ODDS, Usage
from lexkin_shared.arrays.columns import Flags, Floats, Ints, intern, offsets_of
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.marks import Mark
from lexkin_shared.settings.model import THESAURUS, bundled

SMOOTHING = 20  # per million, in keyness
RAREST = 0.2  # per million: what a word counts as that the general language lacks
UNSEEN = 0.5  # its least count in occurrences, since a small general text lacks common words too
DOUBT = 2  # occurrences, added to the whole of a share, so that one sighting says little
MAX_MARKS = 3  # of one kind, or definitions; more are a habit of the layout
USUAL_SHARE = 0.04  # of the entries, from which marks or code are a trait of the corpus
MIN_LETTERS, USUAL_LETTERS = 3, 8  # of a word
_TELLING_ROLES = ("listed", "complemented", "determined", "plural", "flat", "repeated")
_WORDS = re.compile(r"(?:[^\W\d_]|[ '’–/-]){3,}|[^\x00-\u2e7f]{2}")  # two will do in Chinese


class _Parts(NamedTuple):
    """The words that the candidates are made of."""

    ids: Ints  # of the words, one candidate after another
    offsets: Ints  # by candidate
    here: Ints  # by word: its count in the corpus
    usual: Floats  # by word: per million in the general language
    as_a_whole: Floats  # the same by candidate


class Others(NamedTuple):
    """The entries that are not being ranked, but still bear on those that are."""

    texts: Any  # an Arrow array of their bases, in lower case
    counts: Ints
    is_whole: Flags  # at least once
    marked: int  # how many of them the authors marked as terms
    code: int


NO_OTHERS = Others(pyarrow.array([], "string"), np.zeros(0, np.int32), np.zeros(0, np.bool_), 0, 0)


def features(
    found: list[Candidate],
    usage: Usage,
    categories: list[Category],
    words: int,
    language: Language,
    others: Others,
) -> dict[str, Floats]:
    """By name and candidate. The corpus has `words` words."""
    general = GeneralCounts.load(language)
    parts = _stems(found, general, language) if language.morphology else _forms(found, general)
    plain = {
        "bias": np.ones(len(found)),
        **_of_form(found, categories),
        **_of_frequency(found, words, general, parts),
        **_of_nesting(found, others),
        **_of_usage(found, usage),
        **_of_marks(usage, others),
    }
    if language.morphology:
        plain |= _of_structure(found, usage, parts, language)
        keyness = partial(_keyness_of_stems, words, general)
        plain |= of_compounds(found, language.splitter, keyness)
    return plain | _in_a_manual(plain, others)


def _column(values: Iterable[float]) -> Floats:
    return np.fromiter(values, np.float64)


def _of_form(found: list[Candidate], categories: list[Category]) -> dict[str, Floats]:
    count = _column(c.count for c in found)
    spaces = _column([c.text.count(" ") for c in found])
    kind, category = np.array([c.upos for c in found], "U5"), np.array(categories, "U9")
    is_abbreviated = _column([c.is_short or c.is_long for c in found])
    flags = {
        "phrase": spaces > 0,
        "three words": spaces >= 2,
        "four words": spaces >= 3,
        "verb or adverb": (kind == "VERB") | (kind == "ADV"),
        "adjective": kind == "ADJ",
        "not a word": _column([not _WORDS.fullmatch(c.text) for c in found]),
        "acronym": _column([" " not in c.text and is_acronym(c.text) for c in found]),
        "abbreviated": is_abbreviated,
        "abbreviated, count": is_abbreviated * np.log(count),
        "proper": _column([c.named for c in found]) / count,
        "name": category == Category.NAME,
        "code": category == Category.CODE,
        "furniture": category == Category.FURNITURE,
    }
    return {name: column.astype(np.float64) for name, column in flags.items()}


def _usual(names: list[str], general: GeneralCounts | None) -> Floats:
    """Per million. Without general counts, a short word is taken for a common one."""
    if general:
        return general.per_million(names)
    return np.asarray(3e3 * 0.6 ** np.array([len(name.partition("|")[0]) for name in names]))


def _forms(found: list[Candidate], general: GeneralCounts | None) -> _Parts:
    """The words of each term as it is shown."""
    here = defaultdict[str, int](int)
    for candidate in (c for c in found if " " not in c.text):
        for form, times in candidate.forms.items():
            for part in form.lower().split("-"):
                here[part] += times
    parts = [candidate.term.lower().replace("-", " ").split() or ["-"] for candidate in found]
    ids, names = intern(chain.from_iterable(parts))
    as_a_whole = _usual([c.keys[0] for c in found], general)
    counts = np.array([here[name] for name in names])
    return _Parts(ids, offsets_of([*map(len, parts)]), counts, _usual(names, general), as_a_whole)


def _stems(found: list[Candidate], general: GeneralCounts | None, language: Language) -> _Parts:
    """The content words of each term, whatever their inflection.

    The general counts may have another lemma or tag for a word, so its forms speak too.
    """
    here, stop = Counter[str](), language.words("stop")
    of_words: dict[str, list[str]] = defaultdict(list)
    for candidate in (c for c in found if " " not in c.text):
        here[text := candidate.text.lower()] += candidate.count
        of_words[text] += map(str.lower, candidate.forms)
    parts = [
        [word for word in words if here[word] and word not in stop] or words or ["-"]
        for words in (candidate.text.lower().split() for candidate in found)
    ]
    ids, names = intern(chain.from_iterable(parts))
    forms = [sorted({name, *of_words[name]}) for name in names]
    starts = offsets_of([*map(len, forms)])[:-1]
    usual = np.add.reduceat(_usual([*chain.from_iterable(forms)], general), starts)
    if general:
        usual = np.maximum(
            usual, sum(_usual([f"{n}|{u}" for n in names], general) for u in CONTENT)
        )
    offsets = offsets_of([*map(len, parts)])
    of_phrases = _usual([f"{c.text}|{c.kind}" for c in found], general)
    as_a_whole = np.where([" " in c.text for c in found], of_phrases, usual[ids[offsets[:-1]]])
    return _Parts(ids, offsets, np.array([here[name] for name in names]), usual, as_a_whole)


def _keyness_of_stems(
    words: int, general: GeneralCounts | None, stems: list[str], counts: Floats
) -> Floats:
    usual = np.maximum(_usual(stems, general), _usual([f"{stem}|NOUN" for stem in stems], general))
    return np.asarray(np.log((counts * 1e6 / max(words, 1) + SMOOTHING) / (usual + SMOOTHING)))


def _of_frequency(
    found: list[Candidate], words: int, general: GeneralCounts | None, parts: _Parts
) -> dict[str, Floats]:
    ids, firsts, counts, usual_here = parts.ids, parts.offsets[:-1], parts.here, parts.usual
    per_million = 1e6 / max(words, 1)
    keyness = np.log((counts * per_million + SMOOTHING) / (usual_here + SMOOTHING)) * (counts > 0)
    rarest = max(RAREST, UNSEEN * 1e6 / general.words) if general else RAREST
    count, is_phrase = _column(c.count for c in found), _column(" " in c.text for c in found)
    in_general = np.log1p(parts.as_a_whole / rarest)
    least_part = np.minimum.reduceat(np.where(counts > 0, counts, words)[ids], firsts)
    return {
        "count": np.log(count),
        "count past 30": np.log(count / 30).clip(min=0),
        "once": _column(count == 1),
        "general word": (1 - is_phrase) * (in_general + np.log(rarest)),
        "unknown word": (1 - is_phrase) * (in_general == 0),
        "general phrase": is_phrase * in_general,
        "general first word": is_phrase * np.log1p(usual_here[ids[firsts]] / SMOOTHING),
        "least keyness": np.minimum.reduceat(keyness[ids], firsts),
        "most keyness": is_phrase * np.maximum.reduceat(keyness[ids], firsts),
        "bound": is_phrase * np.log((count / (least_part + DOUBT)).clip(0.01, 1)),
    }


def _of_nesting(found: list[Candidate], others: Others) -> dict[str, Floats]:
    """How a candidate stands in the longer ones."""
    count, whole = _column([c.count for c in found]), _column([c.whole for c in found])
    texts = pyarrow.array([c.text.lower() for c in found], "string")
    holders, fullest, openers, is_phrase = (
        column[: len(found)]
        for column in nesting(
            pyarrow.concat_arrays([texts, others.texts]),
            np.append(count, others.counts),
            np.append(whole > 0, others.is_whole),
        )
    )
    productive = np.log1p(holders)
    return {
        "productive phrase": is_phrase * productive,
        "productive word": (1 - is_phrase) * productive,
        "fragment": (fullest / count).clip(max=1) ** 2,
        "free first word": is_phrase * np.log1p(openers),
        "never whole": (whole == 0).astype(np.float64),
        "whole": whole / (count + DOUBT),
    }


def _of_usage(found: list[Candidate], usage: Usage) -> dict[str, Floats]:
    count = _column(c.count for c in found)
    return {
        **{f"as {role}": usage.roles[role] / (count + DOUBT) for role in _TELLING_ROLES},
        "times subject": np.log1p(usage.roles["subject"]),
        "times quoted": np.log1p(usage.roles["quoted"]),
        "times heading": np.log1p(usage.roles["heading"]),
        "may be defined": _column(usage.defining > NO_ODDS),
        "defined": 1 / (1 + np.exp(-usage.defining)),
        "definitions": np.log1p(usage.definitions.clip(max=MAX_MARKS)),
    }


def _of_structure(
    found: list[Candidate], usage: Usage, parts: _Parts, language: Language
) -> dict[str, Floats]:
    """For a language that inflects. Its links do not count among a phrase's words."""
    count, size = _column(c.count for c in found), np.diff(parts.offsets)
    is_phrase, letters = _column(" " in c.text for c in found), _column(len(c.text) for c in found)
    stop, english = language.words("stop"), Language(bundled() / THESAURUS).words("stop")
    empty = stop | language.words("no modifier")
    foreign = {word for word in english - stop if len(word) > 1}
    words = [c.text.lower().replace("/", " ").split() or ["-"] for c in found]
    parts_of = ([word for word in some if word not in stop] or some for some in words)
    last_word = parts.usual[parts.ids[parts.offsets[1:] - 1]]
    return {
        **{name.replace("_", " "): usage.roles[name] / count for name in STRUCTURES},
        "three words": _column(size >= 3),
        "four words": _column(size >= 4),
        "general last word": is_phrase * np.log1p(last_word / SMOOTHING),
        "phrase, count": is_phrase * np.log(count),
        "long word": (1 - is_phrase) * np.log(letters / USUAL_LETTERS).clip(-1, 0.7),
        "short word": _column(min(map(len, p)) < MIN_LETTERS for p in parts_of),
        "spread": np.log(_column(max(c.pieces, 1) for c in found)),
        "adverb": _column(c.upos == "ADV" for c in found),
        "stray function word": _column(
            w[0] in empty or w[-1] in empty or not foreign.isdisjoint(w) for w in words
        ),
    }


def _how_usual(flags: Flags | Floats, among_others: int, others: Others) -> float:
    """From 0 to 1: how far these entries are a trait of the corpus, and no accident."""
    share = (float(flags.sum()) + among_others) / max(len(flags) + len(others.counts), 1)
    return min(share / USUAL_SHARE, 1) ** 2


def _of_marks(usage: Usage, others: Others) -> dict[str, Floats]:
    """The authors' marks, and how much the lack of one says in this corpus."""
    is_term, is_indexed = (usage.marks[mark] > 0 for mark in (Mark.TERM, Mark.INDEX))
    is_marked = is_term | is_indexed | (usage.marks[Mark.BOLD] > 0)
    kinds = [mark for mark in Mark if mark != Mark.CODE]
    return {
        **{f"marked {mark}": np.log1p(usage.marks[mark].clip(max=MAX_MARKS)) for mark in kinds},
        "marked term and index": _column(is_term & is_indexed),
        "unmarked": ~is_marked * _how_usual(usage.is_marked, others.marked, others),
    }


def _in_a_manual(plain: dict[str, Floats], others: Others) -> dict[str, Floats]:
    """A text with much code defines every option, and gives everyday nouns a meaning of its own.

    Its unknown words that take no article are mostly the names of variables.
    """
    manual = _how_usual(plain["code"], others.code, others)
    is_unknown = plain["unknown word"] * (1 - plain["acronym"])
    return {
        "in a manual": manual * plain["bias"],
        "in a manual, count": manual * plain["count"],
        "in a manual, no noun": manual * (plain["verb or adverb"] + plain["adjective"]),
        "in a manual, general word": manual * plain["general word"],
        "in a manual, has a plural": manual * (plain["as plural"] / OFTEN).clip(max=1),
        "in a manual, bare": manual
        * is_unknown
        * (1 - plain["as determined"] / MOSTLY).clip(min=0),
    }
