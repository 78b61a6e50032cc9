"""A concept as it is shown: with its labels, counts, sentences and links."""

from dataclasses import replace
from typing import cast

from lexkin_semantics.concepts.counts import count_of
from lexkin_semantics.concepts.labels import Group
from lexkin_semantics.concepts.layout import Layout, Node
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.entries.definitions import best_definitions
from lexkin_semantics.examples.concordance import examples_of_each
from lexkin_semantics.examples.indexed import example_of
from lexkin_semantics.results import Concept, Example, Label, Note
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.vocabulary.finder import NOWHERE
from lexkin_semantics.vocabulary.records import (
    ADMITTED,
    DEFINITION,
    EXAMPLE,
    PREFERRED,
    Name,
    is_language,
)
from lexkin_shared.settings.choices import RelationType


class Describer:
    def __init__(self, corpus: Corpus, layout: Layout) -> None:
        self._corpus, self._layout = corpus, layout
        self._stated, self._review = layout.stated, layout.stated.review
        self._topics: dict[Node, str | None] = {}

    def described(
        self, nodes: list[Node], among: list[Group], with_sentences: bool = True
    ) -> list[Concept]:
        """A proposed link leads only to a group `among`. Without sentences it is much quicker."""
        layout, listed = self._layout, {group: at for at, group in enumerate(among)}
        telling = {node: self._telling(node) for node in (nodes if with_sentences else ())}
        wanted = [entry for entries in telling.values() for entry in entries]
        definitions = best_definitions(self._corpus, wanted) if wanted else {}
        examples = self._examples(telling)

        def shown(node: Node, others: list[Node]) -> list[Node]:
            if isinstance(node, str):
                return others
            return [o for o in others if isinstance(o, str) or layout.whole(o) in listed]

        def concept(node: Node) -> Concept:
            defining = (definitions[e] for e in telling.get(node, ()) if e in definitions)
            _, best = max(defining, key=lambda pair: pair[0], default=(0, None))
            definition = self._own(node, DEFINITION, best)
            others = (
                e for e in examples.get(node, ()) if not definition or e.text != definition.text
            )
            links = {
                "broader": layout.broader(node),
                "narrower": layout.narrower(node, listed),
                "related": shown(node, layout.beside(node, "related")),
                "opposites": shown(node, layout.beside(node, "opposites")),
            }
            ids = {other: layout.id_of(other) for others in links.values() for other in others}
            found, labels = layout.entries(node), self.labels(node)
            record = self._stated.record(node) if isinstance(node, str) else None
            return Concept(
                id=layout.id_of(node),
                label=labels[0].text,
                upos=self._upos(node),
                labels=labels,
                count=count_of(self._corpus.entries, layout, node, self._review.count),
                score=max(map(self._review.score, found), default=0.0),
                category=self._corpus.entries.category(found[0]) if found else "term",
                status=layout.status(node).value,
                definition=definition,
                example=self._own(node, EXAMPLE, next(others, None)),
                topic=self._topic(node),
                **{kind: [ids[other] for other in others] for kind, others in links.items()},
                linked={id_: layout.label(other) for other, id_ in ids.items()},
                notes=[note for note in record.notes if note.text] if record else [],
                iri=(record.iri or None) if record else None,
                language=self._stated.language,
                quotations=[],
            )

        return list(map(concept, nodes))

    def labels(self, node: Node) -> list[Label]:
        if isinstance(node, str):
            return [self._label(node, *item) for item in self._stated.names(node).items()]
        review = self._review
        others = sorted({*node.members, *node.names}, key=lambda e: (-review.count(e), e))
        labels: dict[str, Label] = {}
        for entry in (node.preferred, *others):
            status = PREFERRED if entry == node.preferred else ADMITTED
            kind = node.names.get(entry, RelationType.SYNONYM).value
            if entry == node.preferred and kind != RelationType.ABBREVIATION:
                kind = "name"
            labels.setdefault(review.name(entry)[0], self.label(entry, status, kind))
        return list(labels.values())

    def label(self, entry: EntryRow, status: str, kind: str) -> Label:
        review, language = self._review, self._stated.language
        text, count, forms = review.name(entry)[0], review.count(entry), review.forms(entry)
        return Label(text, language, status, kind, count, forms, gender=self._gender([entry]))

    def _gender(self, entries: list[EntryRow]) -> str | None:
        found = (self._corpus.entries.gender(e) for e in entries if not self._review.is_new(e))
        return next(filter(None, found), None)

    def _label(self, id_: str, name: Name, rows: list[EntryRow]) -> Label:
        reaches, review = self._stated.found.of(id_).reaches, self._review
        is_here = is_language(name.language, self._stated.language)
        loose = reaches.get(name.text, NOWHERE).loose if is_here else {}
        forms = dict.fromkeys([*(form for row in rows for form in review.forms(row)), *loose])
        kind = name.kind or ("name" if name.status == PREFERRED else RelationType.SYNONYM.value)
        count = sum(map(review.count, rows)) + sum(loose.values())
        gender, spelt = name.gender or self._gender(rows), [*forms] or [name.text]
        return Label(name.text, name.language, name.status, kind, count, spelt, gender=gender)

    def _upos(self, node: Node) -> str:
        if isinstance(node, Group):
            return self._review.name(node.preferred)[1]
        name = self._stated.record(node).main_name(self._stated.language)
        reach = self._stated.found.of(node).reaches.get(name.text, NOWHERE)
        return name.upos or reach.upos or "NOUN"

    def _topic(self, node: Node) -> str | None:
        """One of the user's that has no entry takes its parent's."""
        layout = self._layout
        if isinstance(node, Group):
            return layout.proposals.topic(layout.whole(node))
        if topic := self._stated.record(node).topic:
            return topic
        passed, near = dict[Node, None](), cast(Node, node)
        while near not in self._topics and near not in passed:
            passed[near] = None
            if found := layout.entries(near):
                self._topics[near] = layout.proposals.topic(layout.proposals.groups.of(found[0]))
            else:
                near = next(iter(layout.broader(near)), near)
        self._topics.update(dict.fromkeys(passed, self._topics.get(near)))
        return self._topics[node]

    def _telling(self, node: Node) -> list[EntryRow]:
        """The entries whose sentences surely speak of this concept.

        An imported name may be a loose synonym, and one that two concepts share has two meanings.
        """
        if isinstance(node, Group):
            return self._layout.entries(node)
        names = enumerate(self._stated.names(node).items())
        sure = (row for at, (name, rows) in names if name.meant or not at for row in rows)
        return [e for e in sure if not self._review.is_new(e) and len(self._stated.owners(e)) < 2]

    def _examples(self, telling: dict[Node, list[EntryRow]]) -> dict[Node, list[Example]]:
        """Two for each that has an entry, since one may be its definition."""
        corpus = self._corpus
        words = {node: corpus.entries.word(found[0]) for node, found in telling.items() if found}
        by_word = examples_of_each(corpus, list(words.values()), 2)
        examples = {node: by_word[word] for node, word in words.items()}
        stretches = {
            node: self._stated.found.of(node).reaches.get(self._layout.label(node), NOWHERE).stretch
            for node in telling
            if isinstance(node, str) and node not in words
        }
        for node, (start, stop) in sorted(stretches.items(), key=lambda item: item[1]):
            if stop:
                found = example_of(corpus, start, stop - 1)
                whole = replace(found, word_end=found.collocate_end or found.word_end)
                examples[node] = [replace(whole, collocate_start=None, collocate_end=None)]
        return examples

    def _own(self, node: Node, kind: str, found: Example | None) -> Example | None:
        """The user's text of this kind, or else the corpus's sentence."""
        notes = self._stated.record(node).notes if isinstance(node, str) else ()
        for note in notes:
            if note.kind == kind and is_language(note.language, self._stated.language):
                is_found = found and (found.text, found.document) == (note.text, note.source)
                return found if is_found else _as_example(note)
        return found


def _as_example(note: Note) -> Example | None:
    size = len(note.text)
    return Example(note.source, note.text, 0, size, 0, 0, None, None, "") if size else None
