"""Gather every source's proposals, and settle on one relation for each pair of entries."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.relations import dictionary, genera, heads, inferred, shortenings, textual
from lexkin_semantics.relations.assertions import Assertions, choose_construals, read_assertions
from lexkin_semantics.relations.compounds import Compounds
from lexkin_semantics.relations.contexts import EntryVectors, context_features
from lexkin_semantics.relations.excerpt import excerpt_of, with_earlier
from lexkin_semantics.relations.parting import write_parted
from lexkin_semantics.relations.proposals import BY_FORM, Proposal
from lexkin_semantics.relations.stated import coordinations
from lexkin_semantics.relations.taxonomy import Taxonomy
from lexkin_semantics.relations.usage import FieldUsage
from lexkin_semantics.relations.weights import Weights
from lexkin_semantics.store.database import Database
from lexkin_semantics.store.space import ALIKE, RELATED
from lexkin_semantics.store.storage import read_table, table_of, write_table
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.general import GeneralCounts
from lexkin_semantics.terms.table import LOOKUP_ROWS
from lexkin_semantics.terms.units import is_inside
from lexkin_shared.settings.choices import RelationType

# Under its floor a pair is only alike, or nothing. The floors differ, by type or by rule, so that
# about nine pairs in ten are right in each: synonyms crowd near theirs, and variants lie far above.
MIN_CONFIDENCE = 0.75
_FLOORS = {"synonym": 0.85, "synonym by dictionary": 0.8, "variant": 0.7}
_FLOORS |= {
    "synonym by field's sense": 0.8,
    "synonym by ellipsis": 0.7,
    "synonym by differing word": 0.8,
}
# What a sentence states needs less, since the reader sees that sentence beside it.
_FLOORS |= {"synonym by naming": 0.65, "broader by example": 0.5}
_LOWEST_FLOOR = min(MIN_CONFIDENCE, *_FLOORS.values())
MIN_SUPPORT = 0.5  # the probability from which a second source adds to the confidence
MIN_ALIKE = 2.5  # a doubtful pair stays alike if under one random pair in 10^2.5 is as near
_ORDER = {relation: at for at, relation in enumerate(RelationType)}
_CHUNK = 20_000  # proposals weighed at once
_DROPPED: dict[str, float] = {}  # in place of the features, which take most of the memory
_as_json = json.JSONEncoder(ensure_ascii=False).encode
_PROBABILITY = attrgetter("probability")
_BY_DICTIONARY = frozenset(("dictionary", "swapped word"))
_NAMES = (RelationType.ABBREVIATION, RelationType.VARIANT)
_Verdict = tuple[RelationType, float, list[tuple[str, str]]]  # with its confidence and its sources
RELATIONS = pyarrow.schema(
    dict.fromkeys(("entry", "other"), pyarrow.int32())
    | {"relation": pyarrow.string(), "confidence": pyarrow.float32(), "sources": pyarrow.string()}
)


class _Row(NamedTuple):
    """A row of `RELATIONS`."""

    entry: int
    other: int
    relation: RelationType
    confidence: float
    sources: str  # in JSON: pairs of a source and its detail


class Proposer:
    """Asks each source of evidence for its proposals about a corpus, and weighs them."""

    def __init__(self, database: Database, edition: Edition, to_fit: bool = False) -> None:
        """Only weights that are `to_fit` need the features, and the proposals that lead nowhere."""
        self._to_fit, self._weights = to_fit, Weights(edition.language)
        whole, edition = edition, excerpt_of(edition) if edition.patches else edition
        self.table, self._edition = EntryTable.read(edition.files), edition
        words = len(read_table(edition.run.thesaurus / "words.parquet", ["stop"]))
        self.alike, self._topics = (
            EntryVectors(whole, self.table, name, words) for name in (ALIKE, RELATED)
        )
        self._coordinations = coordinations(database, edition, self.table)
        self._matches = read_assertions(database, edition)
        self._of_corpus = self._weighed(
            textual.proposals(database, edition, self.table)
            if to_fit
            else textual.read_proposals(edition)
        )

    def proposals(self, with_dictionary: bool) -> list[Proposal]:
        """The proposals, each with its probability."""
        table, language = self.table, self._edition.language
        book = dictionary.read_dictionary(language) if with_dictionary else None
        usage = FieldUsage(table, self._coordinations, GeneralCounts.load(language))
        taxonomy = book.taxonomy(table) if book else Taxonomy({}, [])
        asserted = Assertions(table, language, taxonomy, usage)
        direct = self._weighed(asserted.proposals(self._matches))
        choose_construals(direct, table)
        direct += self._of_corpus
        direct += self._weighed(genera.proposals(self._edition, table, taxonomy, usage))
        direct += self._weighed(heads.of_phrases(table, usage, taxonomy, language))
        direct += self._weighed(heads.of_names(table, usage, taxonomy, language))
        compounds = Compounds(table, language)
        if compounds.are_split:
            direct += self._weighed(compounds.parents(usage, taxonomy))
            direct += self._weighed(compounds.variants())
        else:
            direct += self._weighed(heads.of_words(table, usage, taxonomy, language))
        if book is not None:
            senses = dictionary.Senses(book, table, language, self._topics, usage)
            stated = {(row.x, row.y) for rows in self._matches for row in rows}
            direct += self._weighed(senses.proposals(taxonomy, stated))
        direct += self._weighed(inferred.differing(table, direct, usage))
        direct += self._weighed(inferred.swapped(table, direct, language, compounds))
        chains = inferred.through_a_third(self.table, direct)
        shortened = shortenings.headless(table, language, direct)
        kept = list(filter(_may_count, direct)) if self._to_fit else direct
        elided = shortenings.elided(table, language, usage, taxonomy, self.alike, kept)
        return direct + self._weighed([*chains, *shortened, *elided])

    def _weighed(self, found: Iterable[Proposal]) -> list[Proposal]:
        kept, left = [], iter(found)
        while chunk := list(islice(left, _CHUNK)):
            x, y = np.array([p.x for p in chunk]), np.array([p.y for p in chunk])
            columns = context_features(x, y, self.table, self.alike, self._topics)
            # Writers seldom coordinate two names of one thing, and often do so with opposites.
            columns["coordinated"] = np.log1p(self._coordinations[x, y])
            self._weights.weigh(chunk, columns)
            likeness = (columns[name].tolist() for name in ("alike", "cosine"))
            for at, (proposal, alike, cosine) in enumerate(zip(chunk, *likeness, strict=True)):
                proposal.alike, proposal.cosine = alike, cosine
                if self._to_fit:
                    proposal.features |= {
                        name: float(column[at]) for name, column in columns.items()
                    }
                    kept.append(proposal)
                elif _may_count(proposal):
                    proposal.features = _DROPPED
                    kept.append(proposal)
        return kept


def _is_listed(proposal: Proposal) -> bool:
    """Whether it is likely, or else a reason to list its pair as alike."""
    return proposal.probability > MIN_SUPPORT or (
        proposal.alike >= MIN_ALIKE and proposal.source not in BY_FORM
    )


def _may_count(proposal: Proposal) -> bool:
    return (
        proposal.relation == RelationType.ABBREVIATION
        or _is_listed(proposal)
        or inferred.may_use(proposal)
    )


def write_relations(database: Database, edition: Edition, with_dictionary: bool) -> dict[str, Any]:
    """Write the relations from all the evidence, or those that the corpus shows by itself."""
    proposer = Proposer(database, edition)
    found = table_of(list(_rows(proposer.proposals(with_dictionary), proposer)), RELATIONS)
    name = "relations" if with_dictionary else "corpus-relations"
    if base := edition.patches:
        found = with_earlier(found, edition, base, name)
    write_table(edition.files.table(name), _from_both_sides(found), row_group_size=LOOKUP_ROWS)
    if not with_dictionary:
        opposites = found.filter(compute.equal(found["relation"], RelationType.OPPOSITE))
        write_parted(edition, np.column_stack([opposites["entry"], opposites["other"]]))
    return {}


def _from_both_sides(one: Any) -> Any:
    """The table of these rows and their inverses, in order."""
    kinds = pyarrow.array(list(RelationType), pyarrow.string())
    inverses = pyarrow.array([kind.inverse for kind in RelationType], pyarrow.string())
    inverse = inverses.take(compute.index_in(one["relation"], kinds))
    turned = {"entry": one["other"], "other": one["entry"], "relation": inverse}
    other = pyarrow.table({name: one[name] for name in RELATIONS.names} | turned, RELATIONS)
    return pyarrow.concat_tables([one, other]).sort_by(
        [("entry", "ascending"), ("other", "ascending")]
    )


@cache
def least_confidence(rule: str) -> float:
    return _FLOORS.get(rule, _FLOORS.get(rule.split()[0], MIN_CONFIDENCE))


def confidence(proposals: list[Proposal]) -> float:
    """The best source's probability. Each other source that is likely right leaves less doubt."""
    if len(proposals) == 1:
        return proposals[0].probability
    by_source = {p.source: p.probability for p in sorted(proposals, key=_PROBABILITY)}
    best, *others = sorted(by_source.values(), reverse=True)
    return 1 - (1 - best) * math.prod(1.5 - other for other in others if other > MIN_SUPPORT)


def _sure(
    by_relation: dict[RelationType, list[Proposal]], confidences: dict[RelationType, float]
) -> list[RelationType]:
    """One pair's relations that reach the floor of their best source, or of any one alone."""
    best = {kind: max(found, key=_PROBABILITY) for kind, found in by_relation.items()}
    sure = [
        kind
        for kind, found in by_relation.items()
        if confidences[kind] >= least_confidence(best[kind].rule)
        or any(p.probability >= least_confidence(p.rule) for p in found)
    ]
    sure.sort(key=_ORDER.__getitem__)
    if RelationType.SYNONYM in sure:  # `bone marrow` is no kind of `marrow`
        return [kind for kind in sure if best[kind].source not in BY_FORM]
    return sure


def _rows(proposals: list[Proposal], proposer: Proposer) -> Iterator[_Row]:
    """Each pair's best relation, from the side of its first entry."""
    pairs: dict[tuple[int, int], list[Proposal]] = defaultdict(list)
    meanings = defaultdict(set)
    for proposal in proposals:
        if _is_listed(proposal):
            pairs[proposal.pair].append(proposal)
        if proposal.relation == RelationType.ABBREVIATION:
            meanings[proposal.y].add(proposal.x)
    for (x, y), found in pairs.items():
        if x in meanings and y in meanings and meanings[x] & meanings[y]:
            # They are two meanings of one abbreviation, unless the dictionary says otherwise.
            synonyms = [
                proposal.source for proposal in found if proposal.relation == RelationType.SYNONYM
            ]
            if _BY_DICTIONARY.isdisjoint(synonyms):
                found = [
                    proposal for proposal in found if proposal.relation != RelationType.SYNONYM
                ]
        if settled := found and (_settled(found) or _only_alike(found[0], proposer)):
            relation, score, sources = settled
            yield _Row(x, y, relation, round(score, 3), _as_json(sources))


def _settled(found: list[Proposal]) -> _Verdict | None:
    """The relation that one pair's proposals are sure of, from the side of its first entry."""
    if len(found) == 1:  # as for most pairs
        (proposal,) = found
        if proposal.probability < least_confidence(proposal.rule):
            return None
        relation = proposal.relation if proposal.x < proposal.y else proposal.relation.inverse
        return relation, proposal.probability, [(proposal.source, proposal.detail)]
    by_relation = defaultdict(list)
    for proposal in found:
        by_relation[
            proposal.relation if proposal.x < proposal.y else proposal.relation.inverse
        ].append(proposal)
    confidences = {relation: confidence(agreeing) for relation, agreeing in by_relation.items()}
    if max(confidences.values()) < _LOWEST_FLOOR or not (sure := _sure(by_relation, confidences)):
        return None
    says_more = sure[0] in _NAMES  # an abbreviation or a variant is a synonym too
    relation = sure[0] if says_more else max(sure, key=confidences.__getitem__)
    ranked = sorted(by_relation[relation], key=_PROBABILITY, reverse=True)
    sources: dict[str, str] = {}
    for proposal in ranked:
        if proposal.probability > MIN_SUPPORT:
            sources.setdefault(proposal.source, proposal.detail)
    return relation, confidences[relation], list(sources.items())


def _only_alike(proposal: Proposal, proposer: Proposer) -> _Verdict | None:
    has_vector, base = proposer.alike.has_vector, proposer.table.base
    if proposal.alike < MIN_ALIKE or not (has_vector[proposal.x] and has_vector[proposal.y]):
        return None
    return (
        None
        if is_inside(base[proposal.x], base[proposal.y])
        else (RelationType.ALIKE, proposal.cosine, [])
    )
