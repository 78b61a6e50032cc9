"""Sum the batches' candidates, and decide which of them are one entry."""

import re
from collections.abc import Callable, Set
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import TypeVar

from lexkin_semantics.store.database import Database, rows_from
from lexkin_semantics.terms.dictionary_forms import under_dictionary_forms
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.fixed_phrases import without_unfixed
from lexkin_semantics.terms.marks import marks_by_document
from lexkin_semantics.terms.mentions import COUNTS
from lexkin_semantics.terms.paradigms import Lexicon
from lexkin_semantics.terms.units import NOMINAL
from lexkin_semantics.words.links import joined_word
from lexkin_shared.arrays.columns import Flags
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.marks import Mark

# A phrase needs this many occurrences, from this many words of text. A word needs half as many.
MIN_COUNT = {0: 1, 150_000: 2, 3_000_000: 3, 10_000_000: 5}
MIN_DEFINING = 0.5  # or once will do: the log-odds that a sentence defines it
MAX_ENTRIES = 400_000  # past this, the rarest go
# A spelling that differs only in its capitals is an entry of its own if it is this common, beside
# the commonest: `turkey` beside `Turkey`, or the reverse.
APART_LOWER, APART_CAPITAL, APART_COUNT = 0.02, 0.15, 3
MAX_CASED = 3  # characters of an abbreviation in which every capital matters
BASE_SHARE = 0.1  # of its occurrences, from which a noun is shown without its inflection

_HYPHEN = re.compile(r"(?<=\w)-(?=\w)")
_Key = TypeVar("_Key")


@dataclass(slots=True, kw_only=True)
class Candidate:
    keys: list[str]  # the commonest first
    text: str  # the first key without its part of speech, or what the corpus corrects that to
    forms: dict[str, int]
    inner: dict[str, int]  # the forms that open no sentence
    heads: dict[int, int]  # by word id
    count: int
    pieces: int
    whole: int
    named: int
    plain: int
    is_short: bool  # it is defined as an abbreviation
    is_long: bool
    _term: str  # empty until it is known
    word: int = -1  # the single word that it is, if any
    citation: str = ""  # its dictionary form, in a language that inflects
    gender: str = ""

    @property
    def kind(self) -> str:
        """Its part of speech, with names among the nouns."""
        return self.keys[0].rpartition("|")[2]

    @property
    def upos(self) -> str:
        """Its part of speech. A key counts names among the nouns, but this does not."""
        return "PROPN" if 2 * self.named > self.count else self.kind

    @property
    def term(self) -> str:
        """The form to show. Without a `citation` it occurs, uninflected if that is not too rare."""
        self._term = self.citation or self._term or self._usual_form()
        return self._term

    def rename(self, text: str) -> None:
        self.text, self._term = text, ""

    def _usual_form(self) -> str:
        ranked = sorted(self.forms, key=lambda f: (-self.inner[f], -self.forms[f], f.swapcase()))
        if self.is_short:  # `SSL`, though files and commands may more often have `ssl`
            ranked.sort(key=str.islower)
        text = self.text.lower()
        bases = [form for form in ranked if form.lower() == text]
        is_usual = sum(self.forms[form] for form in bases) >= BASE_SHARE * self.count
        return (bases if bases and (is_usual or not self.keys[0].endswith("|NOUN")) else ranked)[0]

    def absorb(self, other: "Candidate") -> None:
        self.keys += [key for key in other.keys if key != self.keys[0]]
        _add(self.forms, other.forms)
        _add(self.inner, other.inner)
        _add(self.heads, other.heads)
        self.count, self.pieces = self.count + other.count, self.pieces + other.pieces
        self.whole, self.named = self.whole + other.whole, self.named + other.named
        self.plain, self._term = self.plain + other.plain, ""
        self.is_short, self.is_long = self.is_short or other.is_short, self.is_long or other.is_long


def _add(counts: dict[_Key, int], more: dict[_Key, int]) -> None:
    for key, count in more.items():
        counts[key] = counts.get(key, 0) + count


def commonest(counts: dict[_Key, int]) -> list[_Key]:
    """The keys, the most frequent first. A `Counter` for each candidate would be slow to make."""
    return sorted(counts, key=counts.__getitem__, reverse=True) if len(counts) > 1 else [*counts]


def gather(
    database: Database, edition: Edition, words: int, is_free: Flags, ordinary: Set[str]
) -> tuple[list[Candidate], dict[int, Candidate]]:
    """The entries, the most frequent first, and the entry of each word that has one.

    `is_free` says, by word, that it is a content word and has no entry yet.
    `ordinary` are the keys that the model's dictionary writes in small letters, if it has one.
    """
    language = edition.language
    stays_apart = partial(_is_apart_by_case, ordinary)
    if "NOUN" in language.orthography.capitalised:
        stays_apart = partial(_is_apart_as_acronym, ordinary)
    found = _merged(_summed(database, edition, words), lambda c: _folded(c.keys[0]), stays_apart)
    if language.morphology:
        lexicon = Lexicon(language, language.morphology, ordinary)
        found = under_dictionary_forms(found, lexicon, database, edition)
    for written in (str, str.lower):  # one word to a reader, though its lemmas differ
        found = _merged(found, partial(_shown, written), stays_apart)
    if ordinary:
        found = _without_false_adjectives(found, ordinary)
    found = without_unfixed(found, database, edition)
    owners: dict[int, Candidate] = {}
    may_own = is_free.tolist()
    for candidate in (c for c in found if 2 * c.plain > c.count):
        for word, count in candidate.heads.items():
            if may_own[word] and (word not in owners or count > owners[word].heads[word]):
                owners[word] = candidate
    kept = []
    for candidate in found:
        if candidate.plain:
            owned = (word for word in commonest(candidate.heads) if owners.get(word) is candidate)
            candidate.word = next(owned, -1)
        if candidate.word >= 0 or not _is_plain_word(candidate):
            kept.append(candidate)
        elif owner := owners.get(commonest(candidate.heads)[0]):
            owner.absorb(candidate)  # a form with a lemma of its own, which the parser did not see
    return sorted(kept, key=lambda c: (-c.count, c.keys[0])), owners


def _is_plain_word(candidate: Candidate) -> bool:
    return 2 * candidate.plain > candidate.count and not (
        candidate.is_short or is_acronym(candidate.text)
    )


def _summed(database: Database, edition: Edition, words: int) -> list[Candidate]:
    """The commonest first: objects are quickest to read in the order in which they were made."""
    least = max(count for size, count in MIN_COUNT.items() if words >= size)
    forms, definitions = edition.mined("forms"), edition.mined("definitions")
    database.execute(
        f"""CREATE TEMP TABLE kept AS WITH named AS (
            SELECT unnest([x, y]) AS key FROM {definitions}
            UNION SELECT unnest([x, y]) FROM {edition.mined("statements")} WHERE naming
            UNION SELECT x FROM {edition.mined("defining")} WHERE odds >= {MIN_DEFINING}
            UNION SELECT key FROM {forms} WHERE lower(form) IN (
                SELECT lower(text) FROM {marks_by_document(edition)}
                WHERE kind IN ('{Mark.TERM}', '{Mark.INDEX}')
            )
        ), totals AS (
            SELECT key, sum(count)::BIGINT AS total,
                total * (1 + (max(plain) > 0)::INTEGER) AS weight
            FROM {forms} GROUP BY key
        )
        SELECT key, total, key IN (SELECT x FROM {definitions}) AS is_short,
            key IN (SELECT y FROM {definitions}) AS is_long, key IN (FROM named) AS is_named
        FROM totals
        QUALIFY sum(weight) OVER (PARTITION BY replace(key, '-', ' ')) >= {least} OR is_named
        ORDER BY weight DESC, key LIMIT {MAX_ENTRIES}"""
    )
    sums = ", ".join(f"sum(f.{name})::INTEGER AS {name}" for name in COUNTS)
    rows = database.execute(f"""WITH summed AS (
            SELECT key, form, word, total, is_short, is_long, {sums}
            FROM {forms} AS f JOIN kept USING (key) GROUP BY ALL
        )
        SELECT key, form, coalesce(w.id, folded.id) AS word_id, f.count - opening, f.count,
            f.pieces, whole, named, plain, is_short, is_long
        FROM summed AS f {joined_word(edition.of_words("words"), "f.word")}
        WHERE word_id IS NOT NULL ORDER BY total DESC, key, form, word_id""")
    found: list[Candidate] = []
    for key, form, word, inner, count, pieces, whole, named, plain, short, long in rows_from(rows):
        candidate = Candidate(
            keys=[key],
            text=key.rpartition("|")[0],
            forms={form: count},
            inner={form: inner},
            heads={word: count},
            count=count,
            pieces=pieces,
            whole=whole,
            named=named,
            plain=plain,
            is_short=short,
            is_long=long,
            _term=form,
        )
        if found and found[-1].keys[0] == key:
            found[-1].absorb(candidate)
        else:
            found.append(candidate)
    return found


def _merged(
    found: list[Candidate],
    name: Callable[[Candidate], str],
    stays_apart: Callable[[Candidate, Candidate], bool],
) -> list[Candidate]:
    """Candidates of one name join the commonest of them, unless they have to stay apart."""
    leaders: dict[str, Candidate] = {}
    kept = []
    for candidate in sorted(found, key=attrgetter("count"), reverse=True):
        leader = leaders.setdefault(name(candidate), candidate)
        if leader is candidate or stays_apart(candidate, leader):
            kept.append(candidate)
        else:
            leader.absorb(candidate)
    return kept


def _without_false_adjectives(found: list[Candidate], ordinary: Set[str]) -> list[Candidate]:
    """An adjective that no dictionary knows joins a commoner noun with its letters."""
    nouns = {c.text.lower(): c for c in sorted(found, key=attrgetter("count")) if c.upos in NOMINAL}
    kept = []
    for candidate in found:
        is_unknown = candidate.upos == "ADJ" and candidate.keys[0] not in ordinary
        noun = nouns.get(candidate.text.lower()) if is_unknown else None
        if noun and noun.count > candidate.count:
            noun.absorb(candidate)
        else:
            kept.append(candidate)
    return kept


def _folded(key: str) -> str:
    """A key without capitals and hyphens. A noun before another often passes for an adjective."""
    if "-" in key:
        return _HYPHEN.sub(" ", key.replace("|ADJ", "|NOUN")).lower()
    return key.lower()


def _shown(written: Callable[[str], str], candidate: Candidate) -> str:
    return written(candidate.term) + "|" + candidate.kind


def _is_apart_as_acronym(ordinary: Set[str], candidate: Candidate, leader: Candidate) -> bool:
    """Where every noun has a capital, one capital tells no name from a noun."""
    is_either = is_acronym(candidate.text) or is_acronym(leader.text)
    return is_either and _is_apart_by_case(ordinary, candidate, leader)


def _is_apart_by_case(ordinary: Set[str], candidate: Candidate, leader: Candidate) -> bool:
    """Whether its capitals make it another word than the commonest with its letters."""
    if " " in _folded(candidate.text) or candidate.term == leader.term:
        return False
    small = candidate.text.lower()
    # `wal` is `WAL`, but `toast` is not `TOAST`, nor is `Mg` either of `mg` and `MG`.
    is_symbol = len(small) < MAX_CASED or (
        len(small) == MAX_CASED and {candidate.text, leader.text} != {small, small.upper()}
    )
    if ordinary and not is_symbol and all(f"{small}|{upos}" not in ordinary for upos in CONTENT):
        return False
    if (candidate.is_short or leader.is_short) and (
        len(candidate.text) <= MAX_CASED or is_acronym(candidate.text) != is_acronym(leader.text)
    ):
        return True
    is_lower = candidate.text.islower()
    in_this_case = sum(
        count for form, count in candidate.inner.items() if form.islower() == is_lower
    )
    share = APART_LOWER if is_lower else APART_CAPITAL
    return in_this_case >= max(APART_COUNT, share * leader.count)
