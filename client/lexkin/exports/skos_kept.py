"""The kept statements of imported RDF that still hold. See `lexkin.vocabularies.rdf_terms`."""

from collections.abc import Iterable, Iterator
from typing import Any

from lexkin.exports.rdf import Resource
from lexkin.vocabularies.rdf_terms import CONCEPT, KEY, RDF, Form, Literal, Statement, Value
from lexkin_semantics.concepts.scheme import Glossary

Kept = dict[str, Any]
_FIRST, _REST = f"{RDF}first", f"{RDF}rest"


class KeptStatements:
    def __init__(self, glossary: Glossary, concepts: Iterable[str]) -> None:
        """The `concepts` are the addresses of those that are handed over."""
        self._concepts, self._written = set(concepts), set[str]()
        self.others: dict[str, Kept] = {
            key.removeprefix(f"{KEY} "): kept
            for key, kept in glossary.kept_besides.items()
            if key.startswith(f"{KEY} ")
        }

    def statements(self, kept: Kept, field: str = "statements") -> list[Statement]:
        return self._holding(kept.get(field, ()), kept.get("nodes", {}))

    def forms(self, kept: Kept, field: str) -> list[Form]:
        return [Form._make([*row[:-1], _value(row[-1])]) for row in kept.get(field, ())]

    def with_nodes(self, resource: Resource, kept: Kept) -> Iterator[Resource]:
        """Only those that it still leads to, so the label of a removed name is left out."""
        nodes, waiting = kept.get("nodes", {}), [resource]
        while waiting:
            if (found := waiting.pop()).statements:
                yield found
            for _, value in found.statements if nodes else ():
                if isinstance(value, str) and value in nodes and value not in self._written:
                    self._written.add(value)
                    waiting.append(Resource(value, self._holding(nodes[value], nodes)))

    def _holding(self, rows: Iterable[list[Any]], nodes: Kept) -> list[Statement]:
        return [(p, _value(self._bypassed(v, nodes))) for p, v in rows if not self._is_gone(v)]

    def _is_gone(self, stored: Any) -> bool:
        return stored[:1] == CONCEPT and stored[1:] not in self._concepts

    def _bypassed(self, stored: Any, nodes: Kept) -> Any:
        """A list closes up where a concept is gone."""
        while isinstance(stored, str) and stored in nodes:
            cell = dict(nodes[stored])
            if _REST not in cell or not self._is_gone(cell.get(_FIRST, "")):
                break
            stored = cell[_REST]
        return stored


def _value(stored: str | list[str]) -> Value:
    return stored.removeprefix(CONCEPT) if isinstance(stored, str) else Literal(*stored)
