"""The user's concepts laid over the proposed ones: which concepts there are, and their links.

A concept of the user's has exactly the user's names and links. What is left of a proposed one,
once those names are taken out, is still proposed.
"""

from collections.abc import Iterable, Mapping

from lexkin_semantics.concepts.labels import Group
from lexkin_semantics.concepts.proposals import Proposals
from lexkin_semantics.concepts.stated import NARROWER, Key, Stated
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.vocabulary.records import BOTH_WAYS, Status
from lexkin_shared.settings.choices import RelationType

Node = Group | str  # a proposed concept, or the id of a record


class Layout:
    def __init__(self, proposals: Proposals, stated: Stated, has_records: bool) -> None:
        self.proposals, self.stated, self._has_records = proposals, stated, has_records
        self._review = stated.review
        self._rests: dict[Group, Group | None] = {}
        self._parents: dict[Group, list[Node]] = {}

    def rest(self, group: Group) -> Group | None:
        """Without the entries that name a concept of the user's."""
        if not self._has_records:
            return group
        if group not in self._rests:
            left = [entry for entry in group.members if not self.stated.is_owned(entry)]
            self._rests[group] = self._of_members(group, left) if left else None
        return self._rests[group]

    def _of_members(self, group: Group, left: list[EntryRow]) -> Group:
        if len(left) == len(group.members):
            return group
        if group.preferred not in left:
            preferred = max(left, key=self._review.count)
            return Group(group.language, preferred, left, {e: group.names[e] for e in left})
        shared = RelationType.ABBREVIATION
        names = {e: kind for e, kind in group.names.items() if e in left or kind == shared}
        return Group(group.language, group.preferred, left, names)

    def whole(self, node: Group) -> Group:
        return self.proposals.groups.of(node.preferred)

    def of(self, entry: EntryRow) -> Node:
        """The concept of which it is a name."""
        owners = self.stated.owners(entry) if self._has_records else []
        return owners[0] if owners else self._rest_with(entry)

    def _heir(self, group: Group) -> Node:
        """The concept that has the group's links: by its preferred name, or else by its id."""
        node = self.of(group.preferred)
        if self._has_records and isinstance(node, Group):
            record = self.stated.records.get(self.proposals.id_of(group))
            if record and not record.is_anchor:
                return record.id
        return node

    def _rest_with(self, entry: EntryRow) -> Group:
        group = self.proposals.groups.of(entry)
        return self.rest(group) or group

    def node(self, key: Key) -> Node:
        return key if isinstance(key, str) else self._rest_with(key)

    def entries(self, node: Node) -> list[EntryRow]:
        """Those that the corpus has, the preferred name's first."""
        if isinstance(node, Group):
            return self.proposals.found(node)
        return [entry for entry in self.stated.entries(node) if not self._review.is_new(entry)]

    def label(self, node: Node) -> str:
        return self.stated.label(node if isinstance(node, str) else node.preferred)

    def status(self, node: Node) -> Status:
        if isinstance(node, str):
            status = self.stated.status(node)
            return Status.PROPOSED if status == Status.ANCHOR else status
        if self._review.is_rejected(node.preferred):
            return Status.REJECTED
        return Status.ACCEPTED if self.proposals.is_accepted(node) else Status.PROPOSED

    def id_of(self, node: Node) -> str:
        """A record keeps its id, even if it loses the name that the id came from."""
        if isinstance(node, str):
            return node
        id_, number = (first := self.proposals.id_of(node)), 1
        while self._has_records and self.stated.records.get(id_):
            if self.node(self.stated.target(id_)) is node:
                break
            id_ = f"{first}:{(number := number + 1)}"
        return id_

    def with_id(self, id_: str) -> Node | None:
        if id_ and self.stated.records.get(id_):
            return self.node(self.stated.target(id_))
        for record in self.stated.records.linking_to(id_, "merged")[:1]:
            if id_ not in self.proposals.by_id or self.stated.is_owned(self.proposals.by_id[id_]):
                return record.id
        if ":" not in id_:
            return None
        by_id = self.proposals.by_id
        if id_ in by_id and not self._review.is_withdrawn(by_id[id_]):
            return self.of(by_id[id_])
        numbered = by_id.get(id_.rpartition(":")[0])
        node = None if numbered is None else self.of(numbered)
        return node if node and self.id_of(node) == id_ else None

    def stated_links(self, node: Node, kind: str) -> list[Node]:
        """A proposed concept has here only its links to the user's; the rest are in its group's."""
        if isinstance(node, str):
            found = [*map(self.node, self.stated.links(node, kind))]
        elif self._has_records:
            keys = dict.fromkeys(map(self.stated.key_of, node.members))
            found = [o for key in keys for o in self.stated.links(key, kind) if isinstance(o, str)]
        else:
            return []
        return [other for other in dict.fromkeys(found) if other != node]

    def _proposed_parents(self, node: Group) -> list[Node]:
        if self._heir(whole := self.whole(node)) is not node:
            return []
        found = map(self._heir, self.proposals.hierarchy.broader(whole))
        return [p for p in dict.fromkeys(found) if self.status(p) != Status.REJECTED]

    def broader(self, node: Node) -> list[Node]:
        """No proposed parent makes a cycle with the user's links, or contradicts them."""
        if isinstance(node, str):
            return self.stated_links(node, "broader")
        if node not in self._parents:
            proposed = self._proposed_parents(node)
            if self._has_records:
                barred = {
                    node,
                    *(o for k in BOTH_WAYS for o in self.stated_links(node, k)),
                }
                proposed = [p for p in proposed if barred.isdisjoint(self._all_above(p))]
            self._parents[node] = [*dict.fromkeys([*self.stated_links(node, "broader"), *proposed])]
        return self._parents[node]

    def _all_above(self, node: Node) -> list[Node]:
        """With itself, and by the proposed parents too that `broader` drops."""
        found = [node]
        for below in found:  # it grows
            proposed = self._proposed_parents(below) if isinstance(below, Group) else []
            found += [
                p for p in (*self.stated_links(below, "broader"), *proposed) if p not in found
            ]
        return found

    def with_ancestors(self, nodes: Iterable[Node]) -> list[Node]:
        listed = list(dict.fromkeys(nodes))
        found = dict.fromkeys(listed)
        for node in listed:
            pending = [node]
            for below in pending:  # it grows
                pending += (new := [above for above in self.broader(below) if above not in found])
                found.update(dict.fromkeys(new))
        return list(found)

    def line(self, node: Node) -> list[Node]:
        """The surest parent, its surest parent, and so on."""
        found = {node: None}
        while parents := [parent for parent in self.broader(node) if parent not in found]:
            found[node := parents[0]] = None
        return list(found)[1:]

    def beside(self, node: Node, kind: str) -> list[Node]:
        """Its related concepts, or its opposites."""
        found = self.stated_links(node, kind)
        if isinstance(node, Group) and self._heir(whole := self.whole(node)) is node:
            hierarchy = self.proposals.hierarchy
            groups = hierarchy.related(whole) if kind == "related" else hierarchy.opposites(whole)
            found += [other for other in map(self._heir, groups) if isinstance(other, Group)]
        return found

    def narrower(self, node: Node, among: Mapping[Group, int]) -> list[Node]:
        """Of the proposed ones, only those `among`, in the order that it gives."""
        entries = node.members if isinstance(node, Group) else self.stated.entries(node)
        if isinstance(node, str) and node in self.proposals.by_id:
            entries = [*entries, self.proposals.by_id[node]]
        groups = dict.fromkeys(map(self.proposals.groups.of, entries))
        hierarchy = self.proposals.hierarchy
        below = (
            [low for low in hierarchy.below(g) if low in among and g in hierarchy.broader(low)]
            for g in groups
        )
        rests = (
            self.rest(child) for some in below for child in sorted(some, key=among.__getitem__)
        )
        proposed = [rest for rest in rests if rest and node in self.broader(rest)]
        return list(dict.fromkeys([*self.stated_links(node, NARROWER), *proposed]))
