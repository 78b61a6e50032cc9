"""What an editor should look at among the user's own concepts."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from lexkin_semantics.concepts.conflicts import conflicts
from lexkin_semantics.concepts.layout import Node
from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.concepts.stated import NARROWER
from lexkin_semantics.vocabulary.records import DEFINITION, PREFERRED
from lexkin_semantics.vocabulary.results import Problem


def problems(scheme: Scheme, top: int) -> list[Problem]:
    """At most `top` of each kind."""
    finder = _Problems(scheme)
    kinds = (finder.conflicts, finder.shared, finder.unnamed, finder.orphans, finder.undefined)
    return [problem for kind in kinds for problem in islice(kind(), top)]


class _Problems:
    def __init__(self, scheme: Scheme) -> None:
        self._scheme, self._layout, self._nodes = scheme, scheme.layout, scheme.owned

    def _problem(self, kind: str, message: str, *nodes: Node) -> Problem:
        return Problem(kind, message, {self._layout.id_of(n): self._layout.label(n) for n in nodes})

    def _quoted(self, node: Node) -> str:
        return f"“{self._layout.label(node)}”"

    def conflicts(self) -> Iterator[Problem]:
        stated = self._scheme.stated
        decided = (stated.key_of(entry) for entry, _, _ in stated.review.accepted_links())
        keys = [*(node for node in self._nodes if isinstance(node, str)), *decided]
        for found in conflicts(stated, dict.fromkeys(keys)):
            yield self._problem(found.kind, found.message, *map(self._layout.node, found.keys))

    def _names(self, node: Node) -> list[tuple[str, str, str]]:
        """Each one's text, language and status."""
        if isinstance(node, str):
            return [name[:3] for name in self._scheme.stated.names(node)]
        return [(a.text, a.language, a.status) for a in self._scheme.describer.labels(node)]

    def shared(self) -> Iterator[Problem]:
        having = defaultdict[tuple[str, str], dict[Node, str]](dict)
        for node in self._nodes:
            for text, language, _ in self._names(node):
                having[text.casefold(), language].setdefault(node, text)
        for nodes in (nodes for nodes in having.values() if len(nodes) > 1):
            message = f"“{next(iter(nodes.values()))}” is a name of {len(nodes)} concepts"
            yield self._problem("shared label", message, *nodes)

    def unnamed(self) -> Iterator[Problem]:
        for node in self._nodes:
            if all(status != PREFERRED for *_, status in self._names(node)):
                message = f"{self._quoted(node)} has no preferred name"
                yield self._problem("no preferred name", message, node)

    def orphans(self) -> Iterator[Problem]:
        """One at the top of a hierarchy is none."""
        layout = self._layout
        parents = {parent for node in self._nodes for parent in layout.broader(node)}
        for node in self._nodes:
            if not (node in parents or layout.broader(node) or layout.stated_links(node, NARROWER)):
                message = f"{self._quoted(node)} has no broader and no narrower concept"
                yield self._problem("orphan", message, node)

    def undefined(self) -> Iterator[Problem]:
        """A sentence that the corpus offers counts only once the user has taken it."""
        for node in self._nodes:
            notes = self._scheme.stated.record(node).notes if isinstance(node, str) else ()
            if not any(note.kind == DEFINITION and note.text for note in notes):
                message = f"{self._quoted(node)} has no definition of yours"
                yield self._problem("no definition", message, node)
