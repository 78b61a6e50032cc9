"""Evidence from one sentence by itself: what a text states counts, even if it does so only once."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from lexkin_semantics.relations.pattern_table import weighed_names
from lexkin_semantics.relations.patterns import APPOSITIONS, OF_NAMES
from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.relations.taxonomy import Taxonomy
from lexkin_semantics.relations.usage import FieldUsage
from lexkin_semantics.store.database import Database, rows_from
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.language import Language
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.settings.choices import RelationType

USUAL_LENGTH = 140  # characters of a sentence


class Assertion(NamedTuple):
    """A row of the statements."""

    batch: int
    anchor: int
    pattern: str
    kind: str
    x: int
    y: int
    y_at: int
    construal: str
    cues: str
    clean: bool
    bare: bool
    listed: bool
    opening: bool
    length: int  # of the sentence, in characters


def read_assertions(database: Database, edition: Edition) -> list[list[Assertion]]:
    """The rows of each match that may be enough by itself."""
    found = database.execute(f"""SELECT {", ".join(Assertion._fields)}
        FROM {edition.of_entries("statements")}
        WHERE x <> y AND (kind IN ('kind', 'alias') OR naming OR kind = 'definition' AND NOT listed)
        ORDER BY ALL""")
    rows = map(Assertion._make, rows_from(found))
    return [list(match) for _, match in groupby(rows, lambda row: row[:3])]


class Assertions:
    def __init__(
        self, table: EntryTable, language: Language, taxonomy: Taxonomy, usage: FieldUsage
    ) -> None:
        self._table, self._taxonomy, self._usage = table, taxonomy, usage
        self._no_kind, self._sorts = language.words("no kind"), language.words("sort")
        self._weighed_names = weighed_names(language)

    def proposals(self, matches: list[list[Assertion]]) -> Iterator[Proposal]:
        stated = Counter(
            pair for rows in matches for pair in {(r.kind in OF_NAMES, r.x, r.y) for r in rows}
        )
        for number, rows in enumerate(matches):
            is_naming = rows[0].kind in OF_NAMES
            for proposal in self._names(rows) if is_naming else self._kinds(rows):
                proposal.features["statements"] = math.log(
                    stated[is_naming, proposal.x, proposal.y]
                )
                proposal.features["X common"] = self._usage.commonness(proposal.x)
                proposal.features["Y common"] = self._usage.commonness(proposal.y)
                proposal.statement = -1 if is_naming else number
                yield proposal

    def _shared_features(self, row: Assertion) -> dict[str, float]:
        pattern = self._weighed_names.get(row.pattern, row.pattern)
        return {
            **dict.fromkeys([pattern, row.construal, *filter(None, row.cues.split(","))], 1),
            "clean": row.clean,
            "listed": row.listed,
            "opening": row.opening,
            "length": math.log(row.length / USUAL_LENGTH),  # a long one is often parsed wrongly
        }

    def _is_vague(self, entry: int) -> bool:
        return self._table.with_head(entry)[1] in self._no_kind

    def _may_be_instance(self, row: Assertion) -> bool:
        """`The user name is a database name` names no class, as `is a type of` would."""
        table = self._table
        if row.pattern in APPOSITIONS:
            return table.category[row.x] != "code" and not table.term[row.x].islower()
        cues = row.cues.split(",")
        if (
            "X plural" in cues
            and "Y plural" not in cues
            and "X subject" in cues
            and not self._names_a_sort(row)
        ):
            return False  # `the main crops are rice and wheat`
        is_sibling = table.head[row.x] == table.head[row.y] and row.x in table.phrases
        return not is_sibling or self._names_a_sort(row)

    def _names_a_sort(self, row: Assertion) -> bool:
        return not self._sorts.isdisjoint(row.pattern.split())

    def _kinds(self, rows: list[Assertion]) -> Iterator[Proposal]:
        """The nouns that may be the class compete. The whole list of examples speaks for each."""
        table, taxonomy = self._table, self._taxonomy
        members = [table.with_head(x) for x in dict.fromkeys(row.x for row in rows)]
        classes = {row.y: row for row in rows if table.is_common_noun(row.y)}
        named = {y: table.with_head(y) for y in classes}
        kinds, likeness = {}, {}
        for y, name in named.items():
            kinds[y] = sum([taxonomy.is_kind(member, name) for member in members]) / len(members)
            known = [a for m in members if (a := taxonomy.likeness(m, name)) is not None]
            likeness[y] = math.fsum(known) / max(len(known), 1)
        heads = {y: int(table.head[y]) for y in classes if not self._is_vague(y)}
        for row in rows:
            x, y = row.x, row.y
            is_bare_role = table.base[y] in self._no_kind or table.base[x] in self._no_kind
            if y not in classes or is_bare_role or table.with_head(x)[1] == table.base[y]:
                continue
            if row.kind == "definition" and not self._may_be_instance(row):
                continue
            own_head = int(table.head[y])
            rivals = [other for other, head in heads.items() if head != own_head]
            has_plural_rival = bool(rivals) and any(_may_be_class(classes[r]) for r in rivals)
            features = self._shared_features(row) | {
                "vague": y not in heads,
                "head alone": not row.bare,
                "name": table.upos[x] == "PROPN",
                "rival": bool(rivals),
                "Y senses": taxonomy.ambiguity(named[y]),
                "plural rival": has_plural_rival,
                "kind": taxonomy.is_kind(table.with_head(x), named[y]),
                "kinds in list": kinds[y] > 0,
                "rival's kinds": any(kinds[other] > kinds[y] for other in rivals),
                "most kinds": bool(rivals) and all(kinds[y] > kinds[other] for other in rivals),
                "only class": _may_be_class(row) and y in heads and not has_plural_rival,
                "likeness": likeness[y],
                "depth": taxonomy.depth(named[y]),
                "lead": likeness[y] - max((likeness[r] for r in rivals), default=likeness[y]),
                "reverse": taxonomy.is_kind(named[y], table.with_head(x)) and not kinds[y],
            }
            rule = "broader by example" if row.kind == "kind" else "broader by predicate"
            rule = "broader by apposition" if row.pattern in APPOSITIONS else rule
            yield Proposal(RelationType.BROADER, "pattern", x, y, row.pattern, features, named=rule)

    def _is_rival(self, row: Assertion) -> bool:
        """In `text in a variety of sets (also called encodings)`, only `sets` can be renamed."""
        cues = row.cues.split(",")
        is_vague = self._is_vague(row.x) or self._is_vague(row.y)
        return not is_vague and ("X plural" in cues) == ("Y plural" in cues)

    def _names(self, rows: list[Assertion]) -> Iterator[Proposal]:
        table, taxonomy = self._table, self._taxonomy
        construals = {
            row.construal for row in rows if row.construal == "nearest" or self._is_rival(row)
        }
        is_alone = construals == {"nearest"} and any(row.construal != "nearest" for row in rows)
        for row in rows:
            x, y, cues = row.x, row.y, row.cues.split(",")
            words = [set(table.base[entry].lower().split()) for entry in (x, y)]
            is_inside = words[0] < words[1] or words[1] < words[0]
            likeness = taxonomy.likeness(table.with_head(x), table.with_head(y))
            is_clean = row.clean or (is_alone and row.construal == "nearest")
            are_synonyms = taxonomy.are_synonyms(table.base[x], table.base[y])
            features = self._shared_features(row) | {
                "alias": row.kind == "alias",
                "closed alias": row.kind == "alias" and "Y closed" in cues and is_clean,
                "clean": is_clean,
                "both plural": "X plural" in cues and "Y plural" in cues,
                "rival": row.construal == "nearest" and len(construals) > 1,
                "longer name": row.construal != "phrase" and "phrase" in construals,
                "numbers differ": ("X plural" in cues) != ("Y plural" in cues),
                "vague": table.base[x] in self._no_kind or table.base[y] in self._no_kind,
                "same head": table.head[x] == table.head[y] and not is_inside,
                "common word": bool(words[0] & words[1]) and not is_inside,
                "inside": is_inside,
                "acronym": is_acronym(table.base[x]) or is_acronym(table.base[y]),
                "no noun": table.kind(x) != "NOUN",
                "phrases": len(words[0]) > 1 and len(words[1]) > 1,
                "in dictionary": are_synonyms,
                "apart in dictionary": not are_synonyms
                and all(taxonomy.knows(table.base[entry]) for entry in (x, y)),
                "likeness": likeness or 0,
                "commoner": abs(math.log(table.count[x] / table.count[y])),
            }
            source = "pattern" if row.kind == "alias" else "gloss"
            rule = "synonym by naming"
            yield Proposal(RelationType.SYNONYM, source, x, y, row.pattern, features, named=rule)


def choose_construals(weighed: list[Proposal], table: EntryTable) -> None:
    """In `solvents from suppliers, such as acetone`, only the likelier class may count."""
    best: dict[tuple[int, int], Proposal] = {}
    for proposal in sorted(weighed, key=lambda p: -p.probability):
        winner = best.setdefault((proposal.statement, proposal.x), proposal)
        if proposal.statement >= 0 and table.head[winner.y] != table.head[proposal.y]:
            proposal.probability = 0


def _may_be_class(row: Assertion) -> bool:
    cues = row.cues.split(",")
    return "Y plural" in cues and "Y definite" not in cues and "Y counted" not in cues
