"""The links between a table's rows. They are settled at the end, when every name is known."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from lexkin.vocabularies.tables.as_exported import AsExported
from lexkin.vocabularies.tables.cells import lines_in, names_in, text_in, unguarded, uses_commas
from lexkin.vocabularies.tables.drafts import Draft, Drafts
from lexkin.vocabularies.tables.layout import Column, Layout
from lexkin.vocabularies.tables.roles import Role
from lexkin_semantics.results import Note
from lexkin_semantics.vocabulary.incoming import BY_LABEL
from lexkin_semantics.vocabulary.records import DEFINITION, NOTE, PREFERRED, Name
from lexkin_shared.errors import InputError

_KINDS = {  # the columns of names, and that of ids
    "broader": ((Role.BROADER,), Role.BROADER_ID),
    "narrower": ((Role.NARROWER,), Role.NARROWER_ID),
    "related": ((Role.RELATED, Role.SEE), Role.RELATED_ID),
    "opposites": ((Role.OPPOSITES,), Role.OPPOSITES_ID),
}
_ADDRESS = re.compile(r"https?://\S+")


@dataclass(frozen=True)
class _Source:
    """A sheet's columns for one kind of link."""

    kind: str
    layout: Layout
    prefix: str  # of the sheet's ids
    names: list[Column]
    ids: list[Column]
    rows: list[tuple[Draft, list[str], str, AsExported]]  # each with its place


class Links:
    def __init__(self, drafts: Drafts) -> None:
        self._drafts = drafts
        self._sources: list[_Source] = []
        self._current: list[_Source] = []
        self._pointers: list[tuple[Name, str, list[Name], list[Note], list[tuple[str, str]]]] = []
        self._named = defaultdict[str, list[tuple[Draft, Name]]](list)
        self._removed: list[tuple[str, str, str]] = []

    def begin(self, layout: Layout, prefix: str) -> None:
        self._current = [
            _Source(kind, layout, prefix, layout.having(*names), layout.having(ids), [])
            for kind, (names, ids) in _KINDS.items()
            if layout.having(*names, ids)
        ]
        self._sources += self._current

    def add(self, draft: Draft, row: list[str], place: str, was: AsExported) -> None:
        for source in self._current:
            source.rows.append((draft, row, place, was))

    def point(
        self,
        target: Name,
        place: str,
        names: list[Name],
        notes: list[Note],
        kept: list[tuple[str, str]],
    ) -> None:
        """Give the concept of `target` what a row says, as in `automobile USE car`."""
        self._pointers.append((target, place, names, notes, kept))

    def settle(self) -> None:
        for draft in self._drafts.by_id.values():
            self._index(draft, draft.names)
        self._follow_pointers()
        for source in self._sources:
            self._link(source)
        # Both ends show such a link, and taking it from one is enough.
        for kind, one, other in self._removed:
            if end := self._drafts.by_id.get(other):
                end.links[kind] = [id_ for id_ in end.links[kind] if id_ != one]

    def _index(self, draft: Draft, names: list[Name]) -> None:
        for name in names:
            self._named[name.text.casefold()].append((draft, name))

    def _follow_pointers(self) -> None:
        onward = {names[0].text: target for target, _, names, _, _ in self._pointers}
        for target, place, names, notes, kept in self._pointers:
            seen = {names[0].text}
            while target.text in onward and not (target.text in seen or self._is_name(target.text)):
                seen.add(target.text)
                target = onward[target.text]
            draft = self._drafts.by_id.get(target.text) or self._made(target, place)
            for name in names:
                draft.add(name)
            self._index(draft, names)
            is_defined = any(note.kind == DEFINITION for note in draft.notes)
            draft.notes += [
                replace(note, kind=NOTE) if is_defined and note.kind == DEFINITION else note
                for note in notes
            ]
            for key, text in kept:
                draft.kept.setdefault(key, []).append(text)

    def _made(self, name: Name, place: str) -> Draft:
        if (draft := self._find(name.text, name.language, place)) is None:
            draft = self._drafts.new(place, name)
            draft.add(name)
            self._index(draft, [name])
        return draft

    def _find(
        self, text: str, language: str, place: str, asker: Draft | None = None
    ) -> Draft | None:
        """The row with this name. Of several, the one that is most like the row that asks."""
        merits: dict[Draft, tuple[bool, ...]] = {}
        for draft, name in self._named.get(text.casefold(), ()):
            likeness = (draft.upos == asker.upos, draft.topic == asker.topic) if asker else ()
            fit = (name.language == language, name.status == PREFERRED, name.text == text)
            merit = (draft is not asker, *fit, *likeness)
            merits[draft] = max(merit, merits.get(draft, merit))
        best = sorted(merits, key=merits.__getitem__, reverse=True)
        if best[1:] and merits[best[0]] == merits[best[1]]:
            lines = " or ".join(draft.place.rpartition(", ")[2] for draft in best[:2])
            raise InputError(
                f"{place}: {text!r} may mean the concept of {lines}; write its id instead, "
                "or give one of them another name"
            )
        return best[0] if best else None

    def _link(self, source: _Source) -> None:
        layout, by_id = source.layout, self._drafts.by_id
        cells = [cell for column in source.names for cell in layout.cells(column)]
        at_commas = uses_commas([cell for cell in cells if not self._is_name(cell)])
        items = [item for cell in cells for item in self._items(cell, layout, at_commas)]
        are_ids = 2 * sum(self._id(source.prefix + item) in by_id for item in items) > len(items)
        is_told = any(column.role != Role.SEE for column in source.names + source.ids)
        columns = [column.at for column in source.names + source.ids]
        for draft, row, place, was in source.rows:
            if not (was.links or any(row[at] for at in columns)):
                continue
            cell = "\n".join(row[column.at] for column in source.ids)
            listed = (
                lines_in(unguarded(cell))
                if layout.is_ours
                else names_in(text_in(cell), at_commas=True)
            )
            ids = [self._id(source.prefix + id_) for id_ in listed]
            exported = was.links.get(source.kind, [])
            if source.names:
                names = [unguarded(row[column.at]) for column in source.names]
                if names != [name for _, name in exported]:
                    names = [n for cell in names for n in self._items(cell, layout, at_commas)]
                # Only in the workbook does an empty cell of names take the ids beside it away.
                if layout.is_ours or names:
                    ids = self._targets(draft, place, names, ids, exported, source, are_ids)
            if source.kind == "narrower":
                for id_ in ids:
                    name = Name(id_.removeprefix(BY_LABEL), layout.language, PREFERRED)
                    child = self._made(name, place) if id_[0] == BY_LABEL else by_id.get(id_)
                    if child and child is not draft:
                        child.links["broader"].append(draft.id)
            else:
                draft.links[source.kind] += [i for i in ids if i != draft.id or layout.is_ours]
            if source.kind != "broader":
                self._removed += [(source.kind, draft.id, i) for i, _ in exported if i not in ids]
            is_told = is_told or bool(ids)
        if is_told:
            self._drafts.stated.add("broader" if source.kind == "narrower" else source.kind)

    def _id(self, text: str) -> str:
        """A script writes 12 as `12.0` in a column that has gaps."""
        whole = text.removesuffix(".0")
        return whole if whole in self._drafts.by_id and text not in self._drafts.by_id else text

    def _is_name(self, text: str) -> bool:
        return text.strip().casefold() in self._named

    def _items(self, cell: str, layout: Layout, at_commas: bool) -> list[str]:
        """A name of the table's is never split."""
        if not cell or (layout.is_ours and "\n" in cell) or self._is_name(cell):
            return lines_in(unguarded(cell))
        found = []
        for item in names_in(text_in(cell)):
            parts = [item] if self._is_name(item) else names_in(item, at_commas=True)
            found += parts if at_commas or all(map(self._is_name, parts)) else [item]
        return found

    def _targets(
        self,
        draft: Draft,
        place: str,
        names: list[str],
        ids: list[str],
        exported: list[tuple[str, str]],
        source: _Source,
        are_ids: bool,
    ) -> list[str]:
        """An id counts only for a name that is its concept's, or that was when it was exported."""
        by_id, found = self._drafts.by_id, list[str]()
        known = defaultdict(list)
        for id_ in ids:
            for name in by_id[id_].names if id_ in by_id else ():
                if name.status == PREFERRED:
                    known[name.text].append(id_)
        for id_, text in exported:
            known[text].append(id_)
        for text in names:
            as_id = self._id(source.prefix + text)
            if text in known:
                found.append(next((i for i in known[text] if i not in found), known[text][0]))
            elif as_id in by_id and (are_ids or not self._is_name(text)):
                found.append(as_id)
            elif target := self._find(text, source.layout.language, place, draft):
                found.append(target.id)
            else:
                is_id = _ADDRESS.fullmatch(text) or (are_ids and re.search(r"\d", text))
                found.append(as_id if is_id else BY_LABEL + text)
        return found
