"""Evidence from the text's own statements: the matches of the patterns, summed for each pair."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from scipy import sparse

from lexkin_semantics.relations.pattern_table import weighed_names
from lexkin_semantics.relations.patterns import APPOSITIONS, STATING
from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.store.database import Database, literal, rows_from
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.settings.choices import RelationType

COORDINATING = STATING[RelationType.OPPOSITE]
IS_COORDINATION = f"kind IN ({', '.join(map(literal, COORDINATING))})"
_IS_APPOSITION = f"pattern IN ({', '.join(map(literal, APPOSITIONS))})"
MIN_REPEATED = 2  # statements of a class. A single one is weighed in `assertions.py`.
MIN_PAIRED = 2  # coordinations of a pair that may be opposites
_MARKS = {  # in SQL, for the counts of `Stated`
    "pieces": "true",
    "clean": "clean",
    "bare": "bare AND NOT continued",
    "opening": "opening AND clean",
    "listed": "listed",
    "subject": "subject",
    "embedded": "embedded",
}


class Stated(NamedTuple):
    """How often a pair is stated in one kind of pattern. The counts are of pieces of text."""

    pieces: int = 0
    clean: int = 0
    bare: int = 0  # Y has no modifier, and no phrase after it
    opening: int = 0  # clean, and at the start of a sentence
    listed: int = 0  # among other terms
    subject: int = 0  # X is its sentence's subject
    embedded: int = 0  # X only ends a longer phrase
    patterns: tuple[str, ...] = ()


def coordinations(database: Database, edition: Edition, table: EntryTable) -> sparse.csr_array:
    """(entries, entries): the pieces of text that coordinate the two, once for each pattern."""
    sums = database.execute(f"""SELECT x, y, count(*)::INTEGER AS pieces FROM (
            SELECT DISTINCT kind, x, y, pattern, batch, piece
            FROM {edition.of_entries("statements")}
            WHERE x <> y AND {IS_COORDINATION}
        ) GROUP BY ALL""").fetchnumpy()
    one_way = sparse.csr_array((sums["pieces"], (sums["x"], sums["y"])), (len(table.id),) * 2)
    return one_way + one_way.T


class Statements:
    def __init__(self, database: Database, edition: Edition, table: EntryTable) -> None:
        self._edition, self._table = edition, table
        self._weighed_names = weighed_names(edition.language)
        any_of = ", ".join(f"bool_or({mark}) AS is_{name}" for name, mark in _MARKS.items())
        counts = ", ".join(f"count_if(is_{name})::INTEGER AS {name}" for name in _MARKS)
        database.execute(f"""CREATE TEMP TABLE stated AS WITH by_piece AS (
                SELECT kind, x, y, pattern, batch, piece, {any_of}
                FROM {edition.of_entries("statements")}
                WHERE x <> y AND construal = 'nearest' AND NOT {_IS_APPOSITION} GROUP BY ALL
            )
            SELECT kind, x, y, {counts}, list_sort(list(DISTINCT pattern)) AS patterns
            FROM by_piece GROUP BY ALL""")
        self._coordinated = coordinations(database, edition, table).sum(axis=1).tolist()

        # Most coordinated pairs are too rare to be taken for opposites, so they stay in the matrix.
        found = database.execute(f"""SELECT kind, x, y, {", ".join(Stated._fields)}
            FROM stated
            WINDOW pair AS (PARTITION BY least(x, y), greatest(x, y))
            QUALIFY NOT {IS_COORDINATION}
                OR sum(pieces) FILTER ({IS_COORDINATION}) OVER pair >= {MIN_PAIRED}
                AND count_if({IS_COORDINATION} AND kind <> 'list') OVER pair > 0
            ORDER BY kind, x, y""")
        self._pairs: dict[str, dict[tuple[int, int], Stated]] = defaultdict(dict)
        shared: dict[tuple[Any, ...], Stated] = {}  # few pairs differ in their counts
        for kind, x, y, *numbers, patterns in rows_from(found):
            values: tuple[Any, ...] = (*numbers, tuple(patterns))
            stated = shared.get(values) or shared.setdefault(values, Stated(*values))
            self._pairs[kind][x, y] = stated

    def count(self, kinds: tuple[str, ...], x: int, y: int) -> int:
        """The statements of these kinds, in either order. They are no kinds of coordination."""
        found = (self._pairs[kind].get(pair) for kind in kinds for pair in ((x, y), (y, x)))
        return sum(stated.pieces for stated in found if stated)

    def proposals(self, defined: list[Proposal]) -> Iterator[Proposal]:
        """`defined` are the abbreviations, which explain a bracket better than a pattern does."""
        longs = defaultdict(list)
        for definition in defined:
            longs[definition.x].append(self._table.base[definition.y].lower())
        for synonym in self._synonyms():
            ends = ((synonym.x, synonym.y), (synonym.y, synonym.x))
            if not any(
                self._table.base[b].lower() in long for a, b in ends for long in longs.get(a, ())
            ):
                synonym.features["defined"] = synonym.x in longs or synonym.y in longs
                yield synonym
        yield from self._opposites()
        yield from self._broader()

    def _as_features(self, patterns: tuple[str, ...]) -> dict[str, float]:
        return {self._weighed_names.get(name, name): 1 for name in patterns}

    def _synonyms(self) -> Iterator[Proposal]:
        table, pointers = self._table, self._edition.language.words("pointer")
        for kind, source in (("alias", "pattern"), ("gloss", "gloss")):
            partners = Counter(entry for pair in self._pairs[kind] for entry in pair)
            for (x, y), stated in self._pairs[kind].items():
                if not stated.clean and kind == "gloss":
                    continue
                words = [set(table.base[entry].lower().split()) for entry in (x, y)]
                if kind == "gloss" and not pointers.isdisjoint(words[0] | words[1]):
                    continue
                features = {
                    "statements": math.log(self.count(("alias", "gloss"), x, y)),
                    "clean": stated.clean > 0,
                    "opening": stated.opening > 0,
                    "bare": stated.bare > 0,
                    "subject": stated.subject > 0,
                    "embedded": stated.embedded == stated.pieces,
                    "listed": stated.listed == stated.pieces,
                    **self._as_features(stated.patterns),
                    "both ways": (y, x) in self._pairs[kind],
                    "rivals": math.log(max(partners[x], partners[y])),
                    "share": math.log(stated.pieces / min(table.pieces[x], table.pieces[y])),
                    "commoner": math.log(
                        max(table.count[x], table.count[y]) / min(table.count[x], table.count[y])
                    ),
                    "common word": bool(words[0] & words[1]),
                    "termhood": float(min(table.score[x], table.score[y])),
                    "same initial": table.base[x][0].lower() == table.base[y][0].lower(),
                    "inside": words[0] < words[1] or words[1] < words[0],
                    "acronym": is_acronym(table.base[x]) or is_acronym(table.base[y]),
                }
                yield Proposal(
                    RelationType.SYNONYM, source, x, y, "; ".join(stated.patterns), features
                )

    def _opposites(self) -> Iterator[Proposal]:
        """Opposites are each other's main partner. Things of one kind come in longer lists."""
        table, by_pair = self._table, defaultdict[tuple[int, int], list[tuple[str, Stated]]](list)
        for kind in COORDINATING:
            for (x, y), stated in self._pairs[kind].items():
                by_pair[min(x, y), max(x, y)].append((kind, stated))
        for (x, y), found in by_pair.items():
            total = sum(stated.pieces for _, stated in found)
            by_kind = {kind: sum(s.pieces for k, s in found if k == kind) for kind in COORDINATING}
            if "PROPN" in (table.upos[x], table.upos[y]):
                continue
            patterns = sorted({name for _, stated in found for name in stated.patterns})
            shares = [math.log(total / (self._coordinated[entry] + 3)) for entry in (x, y)]
            features = {
                "patterns": math.log(len(patterns)),
                "contrasts": math.log1p(by_kind["contrast"]),
                "choices": math.log1p(by_kind["choice"]),
                "in lists": sum(stated.listed for _, stated in found) / (total + 1),
                "least share": min(shares),
                "most share": max(shares),
                "digit": any(map(str.isdigit, table.base[x] + table.base[y])),
                "capital": any(map(self._has_own_capital, (x, y))),
                "noun": table.upos[x] == "NOUN",
                "glossed": self.count(("alias", "gloss", "kind", "definition"), x, y) > 0,
            }
            yield Proposal(RelationType.OPPOSITE, "pattern", x, y, "; ".join(patterns), features)

    def _has_own_capital(self, entry: int) -> bool:
        """One that not every noun has, as they do in German."""
        term, orthography = self._table.term[entry], self._edition.language.orthography
        if self._table.upos[entry] in orthography.capitalised:
            return any(map(is_acronym, term.replace("-", " ").split()))
        return term != term.lower()

    def _broader(self) -> Iterator[Proposal]:
        table, kinds, definitions = self._table, self._pairs["kind"], self._pairs["definition"]
        no_kind, pairs = (
            self._edition.language.words("no kind"),
            dict.fromkeys([*kinds, *definitions]),
        )
        never = Stated()
        members, classes = Counter(y for _, y in pairs), Counter(x for x, _ in pairs)
        for x, y in pairs:
            if (
                table.with_head(y)[1] in no_kind
                or table.upos[y] != "NOUN"
                or table.base[x] in no_kind
            ):
                continue
            kind, definition = kinds.get((x, y), never), definitions.get((x, y), never)
            if not kind.clean + definition.clean or kind.pieces + definition.pieces < MIN_REPEATED:
                continue
            patterns = (*kind.patterns, *definition.patterns)
            total = kind.pieces + definition.pieces
            features = {
                "statements": math.log1p(kind.clean),
                "definitions": math.log1p(definition.clean),
                "patterns": math.log(len(patterns)),
                **self._as_features(patterns),
                "opening": definition.opening > 0,
                "bare": (kind.bare + definition.bare) / total,
                "embedded": (kind.embedded + definition.embedded) / total,
                "reverse": math.log1p(self.count(("kind", "definition"), x, y) - total),
                "members": math.log((members[y] + 0.5) / table.count[y]),
                "classes": math.log(total / classes[x]),
                "is a class": math.log1p(members[x]) - math.log1p(members[y]),
                "vague": max(-float(table.score[y]), 0) if " " in table.base[y] else 0,
            }
            yield Proposal(RelationType.BROADER, "pattern", x, y, "; ".join(patterns), features)
