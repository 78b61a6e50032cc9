"""From a concept as it is shown to a record, which is then the user's to change."""

from dataclasses import replace

from lexkin_semantics.concepts.labels import Group
from lexkin_semantics.concepts.layout import Node
from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.editing.draft import Draft
from lexkin_semantics.results import Concept, Note
from lexkin_semantics.store.entries import id_of
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.vocabulary.records import DEFINITION, LINKS, PREFERRED, Name, Record, Status
from lexkin_shared.errors import InputError, UnknownWordError
from lexkin_shared.settings.choices import RelationType

_KINDS = (RelationType.ABBREVIATION, RelationType.VARIANT)


class Snapshots:
    def __init__(self, draft: Draft, scheme: Scheme) -> None:
        self._draft, self._scheme, self._layout = draft, scheme, scheme.layout

    def one(self, text: str) -> Node | None:
        """The concept with this id or name. Nothing is guessed."""
        found = self._scheme.called(text)
        if len(found) > 1:
            ids = ", ".join(map(self._layout.id_of, found))
            raise InputError(f"{text!r} is a name of {len(found)} concepts; give one's id: {ids}")
        return found[0] if found else None

    def required(self, text: str) -> Node:
        if (node := self.one(text)) is None:
            raise UnknownWordError(f"no concept has the name or the id {text!r}")
        return node

    def of(self, nodes: list[Node]) -> list[tuple[Record, Concept]]:
        """Each with the concept that it was taken from."""
        shown = self._scheme.described(nodes)
        return [(self._record(node, one), one) for node, one in zip(nodes, shown, strict=True)]

    def _record(self, node: Node, shown: Concept) -> Record:
        language, status = self._scheme.language, Status(shown.status)
        if isinstance(node, str):
            record, names = self._scheme.stated.record(node), self._scheme.stated.names(node)
            in_order = [name for name in record.names if name in names]
            later = [name for name in names if name not in record.names and record.names]
            record = replace(record, status=status, names=(*in_order, *later))
        else:
            found = shown.definition
            notes = (Note(DEFINITION, found.text, language, found.document),) if found else ()
            record = Record(shown.id, status, self._names(node, shown), notes)
        links = {kind: tuple(getattr(shown, kind)) for kind in LINKS}
        for id_ in (id_ for ids in links.values() for id_ in ids):
            self.link_to(self._layout.with_id(id_) or id_)
        # A link to a concept that is rejected is not shown, and comes back with that concept.
        for kind, ids in links.items():
            stated = self._scheme.stated
            hidden = (id_ for id_ in getattr(record, kind) if not stated.stands(stated.target(id_)))
            links[kind] = (*ids, *hidden)
        return record.linked(links)

    def _names(self, group: Group, shown: Concept) -> tuple[Name, ...]:
        review = self._scheme.review
        entries = {review.name(e)[0]: e for e in (*group.names, *group.members, group.preferred)}
        return tuple(
            self._name(entries[label.text])._replace(
                status=label.status, kind=label.kind if label.kind in _KINDS else ""
            )
            for label in shown.labels
        )

    def _name(self, entry: EntryRow) -> Name:
        review, entries = self._scheme.review, self._scheme.corpus.entries
        text, upos = review.name(entry)
        meant = "" if review.is_new(entry) else entries.base(entry)
        return Name(text, self._scheme.language, PREFERRED, upos, meant=meant)

    def link_to(self, node: Node) -> str:
        """Its id. A proposed concept gets an anchor, which is stored if a link to it is."""
        id_ = self._layout.id_of(node)
        if isinstance(node, Group):
            self._draft.anchors[id_] = Record(id_, Status.ANCHOR, (self._name(node.preferred),))
        return id_

    def free_id(self, name: Name, entries: list[EntryRow]) -> str:
        """For a new record: that of the proposed concept whose name it takes, or a new one."""
        layout, by_id = self._layout, self._scheme.proposals.by_id
        for node in map(layout.of, entries[:1]):
            if isinstance(node, Group) and self._is_free(id_ := layout.id_of(node), anchor=True):
                return id_
        id_, number = (first := id_of(name.text, name.upos or "NOUN")), 1
        while id_ in by_id or not self._is_free(id_, anchor=False):
            id_ = f"{first}:{(number := number + 1)}"
        return id_

    def _is_free(self, id_: str, anchor: bool) -> bool:
        record = self._draft.get(id_)
        return record is None or (anchor and record.is_anchor)
