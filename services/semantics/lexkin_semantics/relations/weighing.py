"""Gather every source's proposals, and settle on one relation for each pair of entries."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import pyarrow

from lexkin_semantics.relations import dictionary, inferred, short_forms, shortenings, word_forms
from lexkin_semantics.relations.contexts import EntryVectors, add_context_features
from lexkin_semantics.relations.parting import write_parted
from lexkin_semantics.relations.proposals import Proposal, weigh
from lexkin_semantics.relations.stated import Statements
from lexkin_semantics.store.database import Database
from lexkin_semantics.store.space import ALIKE, RELATED
from lexkin_semantics.store.storage import read_table, table_of, write_table
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.table import LOOKUP_ROWS
from lexkin_semantics.terms.units import is_inside
from lexkin_shared.settings.choices import RelationType

# Under its floor a pair is only alike, or nothing. The floors differ, by type or by rule, so that
# about nine pairs in ten are right in each: synonyms crowd near theirs, and variants lie far above.
MIN_CONFIDENCE = 0.75
_FLOORS = {"synonym": 0.85, "synonym by dictionary": 0.8, "variant": 0.7}
MIN_SUPPORT = 0.5  # the probability from which a second source adds to the confidence
MIN_ALIKE = 2.5  # a doubtful pair stays alike if under one random pair in 10^2.5 is as near
_ORDER = list(RelationType)
_BY_DICTIONARY = ("dictionary", "swapped word")
RELATIONS = pyarrow.schema(
    dict.fromkeys(("entry", "other"), pyarrow.int32())
    | {"relation": pyarrow.string(), "confidence": pyarrow.float32(), "sources": pyarrow.string()}
)


class Evidence:
    """A corpus's sources of evidence, open for weighing."""

    def __init__(self, database: Database, edition: Edition) -> None:
        self.table, self._language = EntryTable.read(edition.files), edition.language
        words = len(read_table(edition.run.thesaurus / "words.parquet", ["stop"]))
        self.alike, self._topics = (
            EntryVectors(edition, self.table, name, words) for name in (ALIKE, RELATED)
        )
        self._statements = Statements(database, edition, self.table)
        written = [
            *word_forms.proposals(self.table, self._language),
            *shortenings.initials(self.table),
        ]
        defined = short_forms.defined(database, edition, self.table)
        stated, short = (
            self._statements.proposals(defined),
            short_forms.wordings(self.table, defined),
        )
        self._of_corpus = self._weighed([*defined, *stated, *short, *written])

    def proposals(self, with_dictionary: bool) -> list[Proposal]:
        """Every proposal, with its probability."""
        looked_up = dictionary.proposals(self.table, self._language, self._topics)
        direct = [*self._of_corpus, *self._weighed(looked_up if with_dictionary else ())]
        direct += self._weighed(inferred.swapped(self.table, direct))
        chains = [*inferred.chained(self.table, direct), *inferred.families(self.table, direct)]
        shortened = shortenings.headless(self.table, self._language, direct)
        return direct + self._weighed([*chains, *shortened])

    def _weighed(self, found: Iterable[Proposal]) -> list[Proposal]:
        proposals = list(found)
        add_context_features(proposals, self.table, self.alike, self._topics)
        self._statements.add_features(proposals)
        weigh(proposals)
        return proposals


def write_relations(database: Database, edition: Edition, with_dictionary: bool) -> dict[str, Any]:
    """Write the relations from all the evidence, or those that the corpus shows by itself."""
    evidence = Evidence(database, edition)
    rows = sorted(_rows(evidence.proposals(with_dictionary), evidence))
    path = edition.files.table("relations" if with_dictionary else "corpus-relations")
    write_table(path, table_of(rows, RELATIONS), row_group_size=LOOKUP_ROWS)
    if not with_dictionary:
        opposites = [row[:2] for row in rows if row[2] == RelationType.OPPOSITE]
        write_parted(edition, evidence.table, opposites)
    return {}


@cache
def least_confidence(rule: str) -> float:
    return _FLOORS.get(rule, _FLOORS.get(rule.split()[0], MIN_CONFIDENCE))


def confidence(proposals: list[Proposal]) -> float:
    """The best source's probability. Each other source that is likely right leaves less doubt."""
    if len(proposals) == 1:
        return proposals[0].probability
    by_source = {p.source: p.probability for p in sorted(proposals, key=lambda p: p.probability)}
    best, *others = sorted(by_source.values(), reverse=True)
    return 1 - (1 - best) * math.prod(1.5 - other for other in others if other > MIN_SUPPORT)


def _sure(
    by_relation: dict[RelationType, list[Proposal]], confidences: dict[RelationType, float]
) -> list[RelationType]:
    """One pair's relations that reach the floor of their best source."""
    best = {kind: max(own, key=lambda p: p.probability) for kind, own in by_relation.items()}
    sure = [kind for kind, own in best.items() if confidences[kind] >= least_confidence(own.rule)]
    sure.sort(key=_ORDER.index)
    if RelationType.SYNONYM in sure:  # `bone marrow` is no kind of `marrow`
        return [kind for kind in sure if best[kind].source != "head"]
    return sure


def _rows(proposals: list[Proposal], evidence: Evidence) -> Iterator[tuple[Any, ...]]:
    """Each pair's best relation, once from each side."""
    pairs: dict[tuple[int, int], dict[RelationType, list[Proposal]]] = defaultdict(dict)
    meanings = defaultdict(set)
    encode = json.JSONEncoder(ensure_ascii=False).encode
    for own in proposals:
        is_near = own.features["alike"] >= MIN_ALIKE and own.source != "head"
        if own.probability > MIN_SUPPORT or is_near:
            relation = RelationType(own.relation)
            relation = relation if own.x < own.y else relation.inverse
            pairs[min(own.x, own.y), max(own.x, own.y)].setdefault(relation, []).append(own)
        if own.relation == RelationType.ABBREVIATION:
            meanings[own.y].add(own.x)
    for (x, y), by_relation in pairs.items():
        synonyms = by_relation.get(RelationType.SYNONYM, [])
        if (
            synonyms
            and meanings[x] & meanings[y]
            and not any(own.source in _BY_DICTIONARY for own in synonyms)
        ):
            by_relation.pop(RelationType.SYNONYM, None)  # two meanings of one abbreviation
        if not by_relation:
            continue
        found = {relation: confidence(own) for relation, own in by_relation.items()}
        sure = _sure(by_relation, found)
        if sure:
            # An abbreviation or a variant is a synonym too, and says more.
            relation = (
                sure[0]
                if sure[0] in (RelationType.ABBREVIATION, RelationType.VARIANT)
                else max(sure, key=found.__getitem__)
            )
            likely = sorted(
                (p for p in by_relation[relation] if p.probability > MIN_SUPPORT),
                key=lambda p: -p.probability,
            )
            score, sources = found[relation], [*dict.fromkeys((p.source, p.detail) for p in likely)]
        else:
            features = next(iter(by_relation.values()))[0].features
            have_vectors = evidence.alike.is_own[x] and evidence.alike.is_own[y]
            is_nested = is_inside(evidence.table.base[x], evidence.table.base[y])
            if features["alike"] < MIN_ALIKE or is_nested or not have_vectors:
                continue
            relation, score, sources = RelationType.ALIKE, features["cosine"], []
        written = "[" + ", ".join(f"[{encode(a)}, {encode(b)}]" for a, b in sources) + "]"
        yield x, y, relation.value, round(score, 3), written
        yield y, x, relation.inverse.value, round(score, 3), written
