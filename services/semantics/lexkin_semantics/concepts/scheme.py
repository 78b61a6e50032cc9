"""A corpus's concepts. This is the one place that makes them, so no two answers disagree."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, takewhile
from typing import Any

from lexkin_semantics.concepts.hierarchy import Hierarchy
from lexkin_semantics.concepts.labels import Group, Groups
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.entries.definitions import best_definitions
from lexkin_semantics.entries.entry import asked_entry
from lexkin_semantics.entries.terms import ranked
from lexkin_semantics.examples.concordance import examples_of_each
from lexkin_semantics.results import Concept, Example, Label
from lexkin_semantics.store.entries import id_of
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.terms.units import is_inside
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.plain_forms import shared_prefix
from lexkin_shared.settings.choices import RelationType

MIN_SCORE = -1.0  # of a concept in the glossary, unless a number of concepts is asked for
MIN_CONCEPTS, MAX_CONCEPTS = 100, 10_000
NAMING_WORDS, NAMING_CANDIDATES = 3, 15  # labels in a topic's name; its best, that are considered
SAME_STEM = 5  # letters


@dataclass(frozen=True)
class Glossary:
    """The concepts that are handed over. Every id that one of them names is among them."""

    title: str
    name: str  # permanent, for its addresses: that of the workspace's folder when it was made
    language: str
    concepts: list[Concept]  # the best first
    # By the id of each concept that the vocabulary has: what was imported and is not modelled.
    kept: dict[str, dict[str, Any]] = field(default_factory=dict)
    kept_besides: dict[str, Any] = field(default_factory=dict)  # what belongs to no concept

    @property
    def topics(self) -> dict[str, list[Concept]]:
        """The concepts by topic. The topic of the best concept is first."""
        found = defaultdict(list)
        for concept in (concept for concept in self.concepts if concept.topic):
            found[concept.topic or ""].append(concept)
        return dict(found)


class Scheme:
    """The concepts under the decisions as they stand when it is made."""

    def __init__(
        self,
        corpus: Corpus,
        min_confidence: float = 0,
        dictionary: bool = True,
        above: EntryRow | None = None,
    ) -> None:
        """With `above` it is made much sooner, and is right only in that entry's `line_above`."""
        self.corpus, self.review = corpus, corpus.review
        typed = set(RelationType) - {RelationType.ALIKE, RelationType.NARROWER}
        self._links = [
            link
            for link in self.review.all_links(dictionary, typed, above)
            if link.is_accepted or link.confidence >= min_confidence
        ]
        self.groups = Groups(corpus, self._links)
        self.hierarchy = Hierarchy(corpus, self.groups, self._links)

    def best(self, top: int, skip: int = 0) -> list[Concept]:
        """They may name concepts that lie outside this stretch of the list."""
        listed = list(islice(self._ranked(), skip + top))
        return self.described(listed[skip:], self._with_ancestors([*self._usual, *listed]))

    def glossary(self, top: int | None = None, with_sentences: bool = True) -> Glossary:
        """The best concepts, all that the user accepted, and all that lies above those."""
        best = self._usual if top is None else list(islice(self._ranked(), top))
        chosen = self._with_ancestors([*best, *self._decided()])
        return Glossary(
            title=self.corpus.workspace.folder.resolve().name,
            name=self.corpus.entries.scheme,
            language=self.corpus.entries.facts["language"],
            concepts=self.described(chosen, chosen, with_sentences),
        )

    @cached_property
    def outline(self) -> Glossary:
        """The usual glossary, without definitions and examples."""
        return self.glossary(with_sentences=False)

    def named(self, term: str) -> Concept:
        entry = asked_entry(self.corpus, term)
        if self.review.is_rejected(entry):
            raise InputError(f"{term!r} has no concept, because it was rejected")
        return self.concept_of(entry)

    def concept_of(self, entry: EntryRow) -> Concept:
        group = self.groups.of(entry)
        return self.described([group], self._with_ancestors([*self._usual, group]))[0]

    def line_above(self, entry: EntryRow) -> list[str]:
        """The labels of a chain of concepts, from the broadest down to the parent of its own."""
        line = self.hierarchy.line(self.groups.of(entry))
        return [self.review.name(group.preferred)[0] for group in reversed(line)]

    def _ranked(self) -> Iterator[Group]:
        seen = set[Group]()
        for group in map(self.groups.of, ranked(self.corpus)):
            if group not in seen:
                seen.add(group)
                yield group

    @cached_property
    def _usual(self) -> list[Group]:
        def is_good(ranking: tuple[int, Group]) -> bool:
            rank, group = ranking
            is_likely = rank < MAX_CONCEPTS and self._score(group) >= MIN_SCORE
            return rank < MIN_CONCEPTS or is_likely or self._is_accepted(group)

        return [group for _, group in takewhile(is_good, enumerate(self._ranked()))]

    def _decided(self) -> Iterator[Group]:
        yield from map(self.groups.of, self.review.accepted_terms())
        yield from (self.groups.of(link.entry) for link in self._links if link.is_accepted)

    def _with_ancestors(self, groups: list[Group]) -> list[Group]:
        above = (ancestor for group in groups for ancestor in self.hierarchy.ancestors(group))
        return list(dict.fromkeys([*groups, *above]))

    def _score(self, group: Group) -> float:
        return max(map(self.review.score, group.members))

    def _is_accepted(self, group: Group) -> bool:
        return any(entry in self.review.verdicts for entry in group.members)

    def _found(self, group: Group) -> list[EntryRow]:
        """Its entries that the corpus has, the preferred one first."""
        members = dict.fromkeys([group.preferred, *group.members])
        return [entry for entry in members if not self.review.is_new(entry)]

    def described(
        self, groups: list[Group], among: list[Group], with_sentences: bool = True
    ) -> list[Concept]:
        """Links lead only to the groups `among`. Without sentences it is much quicker."""
        review, hierarchy, ids = self.review, self.hierarchy, self._ids(among)
        narrower = defaultdict(list)
        for group in among:
            for parent in hierarchy.broader(group):
                narrower[parent].append(group)
        wanted = [entry for group in groups for entry in self._found(group)]
        definitions = best_definitions(self.corpus, wanted if with_sentences else [])
        examples = self._examples(groups if with_sentences else [])

        def concept(group: Group) -> Concept:
            (label, upos), found = review.name(group.preferred), self._found(group)
            defining = (definitions[entry] for entry in found if entry in definitions)
            _, definition = max(defining, key=lambda pair: pair[0], default=(0, None))
            defined_in = definition.sentence if definition else None
            others = (e for e in examples.get(group, ()) if e.sentence != defined_in)
            links = (
                hierarchy.broader(group),
                narrower[group],
                hierarchy.related(group),
                hierarchy.opposites(group),
            )
            above, below, related, opposites = ([g for g in gs if g in ids] for gs in links)
            linked = (*above, *below, *related, *opposites)
            return Concept(
                id=ids[group],
                label=label,
                upos=upos,
                labels=self._labels(group),
                count=sum(map(review.count, group.members)),
                score=self._score(group),
                category=self.corpus.entries.category(found[0]) if found else "term",
                status="accepted" if self._is_accepted(group) else "proposed",
                definition=definition,
                example=next(others, None),
                topic=self._topic_names.get(self._topic(group)),
                broader=[ids[other] for other in above],
                narrower=[ids[other] for other in below],
                related=[ids[other] for other in related],
                opposites=[ids[other] for other in opposites],
                linked={ids[other]: review.name(other.preferred)[0] for other in linked},
            )

        return list(map(concept, groups))

    def _ids(self, groups: list[Group]) -> dict[Group, str]:
        table = self.corpus.entries.permanent_ids(self.review.accepted_terms())
        seniority, ids = table["seniority"].to_numpy(), dict[Group, str]()
        for group in groups:
            if found := self._found(group):
                ids[group] = table["id"][min(found, key=seniority.__getitem__)].as_py()
            else:
                ids[group] = id_of(*self.review.name(min(group.members)))
        taken = {id_ for group, id_ in ids.items() if self._found(group)}
        for group in (group for group in groups if not self._found(group)):
            while ids[group] in taken:  # an entry has inherited it
                ids[group] += ":new"
            taken.add(ids[group])
        return ids

    def _labels(self, group: Group) -> list[Label]:
        review, language = self.review, self.corpus.entries.facts["language"]
        others = sorted({*group.members, *group.names}, key=lambda e: (-review.count(e), e))
        labels: dict[str, Label] = {}
        for entry in (group.preferred, *others):
            text = review.name(entry)[0]
            status = "preferred" if entry == group.preferred else "admitted"
            kind = group.names.get(entry, RelationType.SYNONYM).value
            if entry == group.preferred and kind != RelationType.ABBREVIATION:
                kind = "name"
            label = Label(text, language, status, kind, review.count(entry), review.forms(entry))
            labels.setdefault(text, label)
        return list(labels.values())

    def _examples(self, groups: list[Group]) -> dict[Group, list[Example]]:
        """Two for each that the corpus has, since one may be its definition."""
        word_of = self.corpus.entries.word
        words = {group: word_of(found[0]) for group in groups if (found := self._found(group))}
        examples = examples_of_each(self.corpus, list(words.values()), 2)
        return {group: examples[word] for group, word in words.items()}

    def _topic(self, group: Group) -> int | None:
        """A term that only the user has takes its parent's topic, or else the best concept's."""
        topics = self.corpus.entries.topics
        if topics is None:
            return None
        for near in (*self.hierarchy.ancestors(group, with_itself=True), *self._ranked_found()):
            if found := self._found(near):
                return int(topics["topic"][max(found, key=self.review.count)].as_py())
        return None

    def _ranked_found(self) -> list[Group]:
        return list(islice(filter(self._found, self._usual), 1))

    @cached_property
    def _topic_names(self) -> dict[int | None, str]:
        """A topic is named by some of its best concepts, so a rejected term names none."""
        if (topics := self.corpus.entries.topics) is None:
            return {}
        members = defaultdict[int | None, list[Group]](list)
        wanted = len(set(topics["topic"].to_pylist()))
        for rank, group in enumerate(filter(self._found, self._ranked())):
            if rank >= len(self._usual) and len(members) >= wanted:
                break
            members[self._topic(group)].append(group)
        centrality = topics["centrality"].to_numpy()

        def name(groups: list[Group]) -> str:
            def merit(group: Group) -> tuple[bool, float]:
                entry, entries = max(self._found(group), key=self.review.count), self.corpus.entries
                is_noun = (entries.kind(entry), entries.category(entry)) == ("NOUN", "term")
                return is_noun, float(centrality[entry] * self.review.count(entry) ** 0.25)

            labels: list[str] = []
            for group in sorted(groups[:NAMING_CANDIDATES], key=merit, reverse=True):
                label = self.review.name(group.preferred)[0]
                if not any(_overlap(label, earlier) for earlier in labels):
                    labels.append(label)
            return ", ".join(labels[:NAMING_WORDS])

        return {topic: name(groups) for topic, groups in members.items()}


def _overlap(first: str, second: str) -> bool:
    return is_inside(first, second) or shared_prefix(first.lower(), second.lower()) >= SAME_STEM
