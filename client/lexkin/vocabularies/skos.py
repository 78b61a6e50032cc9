"""Read a SKOS vocabulary. Each statement is either modelled or kept; see `rdf_terms`."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from lexkin.vocabularies.rdf_graph import graph_of, is_blank
from lexkin.vocabularies.rdf_terms import (
    ABOVE,
    BELOW,
    BROADER,
    CONCEPT,
    HAS_TOP,
    IN_SCHEME,
    KEY,
    LABELS,
    MEMBER,
    NARROWER,
    OWL,
    RDF,
    RDFS,
    RELATED,
    SKOS,
    SOURCE,
    TOP_OF,
    TOPIC_PATH,
    TYPE,
    XL,
    XL_LABELS,
    Form,
    Graph,
    Literal,
    Statement,
    Value,
    reachable,
)
from lexkin.vocabularies.skos_wording import are_plain, is_obsolete, name_forms, note_forms
from lexkin.vocabularies.wording import every_wording
from lexkin_semantics.notices import notify
from lexkin_semantics.results import Note
from lexkin_semantics.vocabulary.incoming import UNNAMED, Incoming
from lexkin_semantics.vocabulary.records import DEFINITION, PREFERRED, Name, Record
from lexkin_shared.errors import InputError

_IS_CONCEPT, _IS_SCHEME = (TYPE, f"{SKOS}Concept"), (TYPE, f"{SKOS}ConceptScheme")
_IS_COLLECTION = (TYPE, f"{SKOS}Collection")
_OTHER_CLASSES = {
    *(f"{SKOS}{name}" for name in ("ConceptScheme", "Collection", "OrderedCollection")),
    *(f"{OWL}{name}" for name in ("Ontology", "ObjectProperty", "DatatypeProperty")),
    f"{OWL}AnnotationProperty",
    f"{RDF}Property",
    f"{XL}Label",
}
_OF_OTHER_CLASSES = {HAS_TOP, MEMBER, f"{SKOS}memberList"}
_OF_CONCEPTS = {LABELS[PREFERRED], XL_LABELS[PREFERRED], BROADER, NARROWER, RELATED, TOP_OF}
_LINKS = (BROADER, NARROWER, RELATED)


def read(path: Path, data: bytes) -> Incoming:
    graph = graph_of(path, data)
    vocabulary = _Vocabulary(graph)
    if not vocabulary.names:
        raise InputError(f"{path} has no SKOS concept with a label")
    if nameless := sum(_IS_CONCEPT in graph[s] for s in graph.keys() - vocabulary.names.keys()):
        notify(f"{path}: concepts without a label are only kept for export: {nameless:,}")
    records = [vocabulary.record(subject, path.name) for subject in vocabulary.names]
    stated = every_wording(records) | {"broader", "related"}
    if vocabulary.topics:
        stated.add("topic")
    return Incoming(records, frozenset(stated), vocabulary.besides())


class _Vocabulary:
    """It takes from the graph what it models, so that the rest can be kept."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._uses = Counter(v for found in graph.values() for _, v in found if isinstance(v, str))
        self._schemes = {
            value for found in graph.values() for p, value in found if p in (IN_SCHEME, TOP_OF)
        } | {s for s, found in graph.items() if any(_shows_scheme(*one) for one in found)}
        self._classes = self._concept_classes()
        self._linked = {v for found in graph.values() for p, v in found if p in (*_LINKS, HAS_TOP)}
        self.names = {
            subject: forms
            for subject in graph
            if self._is_concept(subject) and (forms := name_forms(graph, subject))
        }
        self._parents = self._hierarchy()
        self._ancestors = cache(lambda subject: reachable(subject, self._parents.__getitem__))
        self._owned: set[str] = set()  # the nodes that are kept with another subject
        self._sources = self._take_sources()
        self.topics: dict[str, str] = {}  # by concept, and by collection
        self._take_topics()

    def record(self, subject: str, file_name: str) -> Record:
        names, notes = self.names[subject], note_forms(self._graph, subject)
        taken = {_IS_CONCEPT, *((form.predicate, form.value) for form in (*names, *notes))}
        rest = [statement for statement in self._graph[subject] if statement not in taken]
        sources = self._sources_of(subject, notes, rest)
        links: dict[str, list[str]] = {
            BROADER: [*self._parents[subject]],
            NARROWER: [],
            RELATED: [],
        }
        statements, implied = list[Statement](), list[Statement]()
        for predicate, value in rest:
            if predicate in links and isinstance(value, str) and value != subject:
                if value in self.names or not is_blank(value):
                    links[predicate].append(value)
                if value in self.names:
                    continue
            is_implied = self._is_implied(subject, predicate, value)
            (implied if is_implied else statements).append((predicate, value))
        kept = self._kept(statements, [form.value for form in (*names, *notes)]) | {
            "names": [] if are_plain(names) else self._rows(names),
            "notes": [] if are_plain(notes) else self._rows(notes),
            "implied": self._rows(implied),
            "node": subject if is_blank(subject) else "",
            "has_scheme": bool(self._schemes),
        }
        return Record(
            _id(subject),
            names=tuple(dict.fromkeys(Name(f.text, f.language, f.role) for f in names)),
            notes=tuple(
                dict.fromkeys(Note(f.role, f.text, f.language, sources.get(f, "")) for f in notes)
            ),
            broader=tuple(dict.fromkeys(map(_id, links[BROADER]))),
            related=tuple(map(_id, links[RELATED])),
            topic=self.topics.get(subject, ""),
            iri="" if is_blank(subject) else subject,
            source=file_name,
            kept={KEY: {key: value for key, value in kept.items() if value}},
        )

    def besides(self) -> dict[str, Any]:
        """What no concept has taken. Ask for it after the records."""
        left = [s for s in self._graph if s not in self.names and s not in self._owned]
        kept = {}
        for subject in sorted(left, key=lambda s: is_blank(s) and self._uses[s] == 1):
            if subject not in self._owned:
                self._owned.add(subject)
                topic = {"topic": self.topics[subject]} if subject in self.topics else {}
                kept[f"{KEY} {subject}"] = self._kept(self._graph[subject]) | topic
        return kept

    def _concept_classes(self) -> set[str]:
        below = defaultdict[Value, list[str]](list)
        for subject, statements in self._graph.items():
            for predicate, value in statements:
                if predicate == f"{RDFS}subClassOf":
                    below[value].append(subject)
        return reachable(_IS_CONCEPT[1], below.__getitem__)

    def _is_concept(self, subject: str) -> bool:
        statements = self._graph[subject]
        if _IS_CONCEPT in statements:
            return True
        predicates = {predicate for predicate, _ in statements}
        classes = {value for predicate, value in statements if predicate == TYPE}
        if subject in self._schemes or classes & _OTHER_CLASSES or predicates & _OF_OTHER_CLASSES:
            return False
        if predicates & _OF_CONCEPTS or subject in self._linked:
            return True
        # A publisher withdraws a concept by taking its SKOS type and labels away.
        return bool(classes & self._classes) and not is_obsolete(statements)

    def _hierarchy(self) -> dict[str, list[str]]:
        parents: dict[str, list[str]] = {subject: [] for subject in self.names}
        for subject in self.names:
            for predicate, value in self._graph[subject]:
                if isinstance(value, str) and value in parents and value != subject:
                    if predicate == BROADER:
                        parents[subject].append(value)
                    elif predicate == NARROWER:
                        parents[value].append(subject)
        return parents

    def _is_implied(self, subject: str, predicate: str, value: Value) -> bool:
        if predicate == BELOW:
            return value in self.names and subject in self._ancestors(value)
        return predicate == ABOVE and value in self._ancestors(subject)

    def _take_sources(self) -> dict[tuple[Value, Value, Value], str]:
        """By statement: the source that is given to a note by reification, as lexkin gives it."""
        parts, sources = (f"{RDF}subject", f"{RDF}predicate", f"{RDF}object"), {}
        for node, statements in self._graph.items():
            if len(statements) != 5 or not is_blank(node) or self._uses[node]:
                continue
            said = dict(statements)
            if said.keys() != {TYPE, SOURCE, *parts} or not (source := _plain(said[SOURCE])):
                continue
            subject, predicate, value = (said[part] for part in parts)
            notes = note_forms(self._graph, str(subject)) if subject in self.names else []
            is_note = any((form.predicate, form.value) == (predicate, value) for form in notes)
            if is_note and (subject, predicate, value) not in sources:
                sources[subject, predicate, value] = source
                self._owned.add(node)
        return sources

    def _sources_of(
        self, subject: str, notes: list[Form], rest: list[Statement]
    ) -> dict[Form, str]:
        """A concept's only source is that of its only definition, and is then taken from `rest`."""
        sources = {}
        for form in notes:
            if isinstance(form.value, Literal):
                sources[form] = self._sources.get((subject, form.predicate, form.value), "")
            else:
                sources[form] = next(iter(_plain_sources(self._graph[form.value])), "")
        definitions = [form for form in notes if form.role == DEFINITION]
        if len(definitions) == 1 and len(stated := _plain_sources(rest)) == 1:
            (form,) = definitions
            if isinstance(form.value, Literal) and not sources[form]:
                sources[form] = stated[0]
                rest.remove((SOURCE, Literal(stated[0])))
        return sources

    def _take_topics(self) -> None:
        """The collections that lexkin wrote for its topics."""
        for subject, statements in self._graph.items():
            if TOPIC_PATH not in subject or _IS_COLLECTION not in statements:
                continue
            label = dict(statements).get(LABELS[PREFERRED])
            if isinstance(label, Literal) and subject.endswith(TOPIC_PATH + quote(label.text, "")):
                members = {str(v) for p, v in statements if p == MEMBER and v in self.names}
                members -= self.topics.keys()
                self.topics |= dict.fromkeys([subject, *members], label.text)
                statements[:] = [(p, v) for p, v in statements if p != MEMBER or v not in members]

    def _kept(self, statements: list[Statement], parts: Iterable[Value] = ()) -> dict[str, Any]:
        """With the nodes of the `parts`, and with the blank nodes that nothing else leads to."""

        def private(found: list[Statement]) -> list[str]:
            return [str(v) for _, v in found if is_blank(v) and self._uses[str(v)] == 1]

        nodes, waiting = {}, [part for part in parts if isinstance(part, str)] + private(statements)
        while waiting:
            node = waiting.pop()
            if node in self._graph and node not in nodes and node not in self.names:
                nodes[node] = self._rows(self._graph[node])
                waiting += private(self._graph[node])
        self._owned.update(nodes)
        return {"statements": self._rows(statements), "nodes": nodes}

    def _rows(self, rows: Iterable[Statement | Form]) -> list[list[Any]]:
        """As JSON gives them back, and sorted, since a file's order means nothing."""

        def stored(value: Value) -> str | list[str]:
            if isinstance(value, Literal):
                return list(value)
            return CONCEPT + value if value in self.names else value

        return sorted(([*row[:-1], stored(row[-1])] for row in rows), key=repr)


def _id(subject: str) -> str:
    return UNNAMED + subject if is_blank(subject) else subject


def _shows_scheme(predicate: str, value: Value) -> bool:
    return predicate == HAS_TOP or (predicate, value) == _IS_SCHEME


def _plain(value: Value) -> str:
    is_plain = isinstance(value, Literal) and not value.language and not value.datatype
    return value[0] if is_plain else ""


def _plain_sources(statements: list[Statement]) -> list[str]:
    return [text for p, value in statements if p == SOURCE and (text := _plain(value))]
