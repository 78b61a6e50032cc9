"""Read a termbase in TBX of 2008 or 2019. Each entry is also kept whole; see `tbx_entries`."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

from lxml import etree

from lexkin.inputs.xml_trees import Element, name_of
from lexkin.vocabularies.markup import root_of, text_of
from lexkin.vocabularies.tbx_editions import make_2008
from lexkin.vocabularies.tbx_entries import (
    KEY,
    LANG,
    Link,
    links,
    notes,
    subject_field,
    terms,
    text_in,
)
from lexkin.vocabularies.tbx_ids import concept_id
from lexkin.vocabularies.wording import comparable, every_wording, language_tag, on_one_line
from lexkin_semantics.notices import notify
from lexkin_semantics.vocabulary.incoming import BY_LABEL, UNNAMED, Incoming
from lexkin_semantics.vocabulary.records import LINKS, PREFERRED, Name, Record
from lexkin_shared.errors import InputError

_IRI = re.compile(r"(?:[a-z][a-z0-9+.-]*://|(?:urn|tag|info|doi):[^:]+[:/])[^\s<>\"{}|\\^`]+")
_INNER_IDS = etree.XPath("*//@id", smart_strings=False)
_TERM_WITH_ID = etree.XPath("(.//tig | .//ntig)[descendant-or-self::*/@id = $id]//term")
_TARGETS = etree.XPath(".//@target", smart_strings=False)


def read(path: Path, data: bytes) -> Incoming:
    root = root_of(path, text_of(path, data))
    if name_of(root) not in ("martif", "tbx"):
        why = f"its root is <{name_of(root)}>, and not <martif> or <tbx>"
        raise InputError(f"cannot read {path} as TBX: {why}")
    make_2008(root)
    language = language_tag(root.get(LANG, ""))
    names = {entry: _names(entry, language) for entry in root.iter("termEntry")}
    empty = [_xml(entry) for entry, found in names.items() if not found]
    if len(empty) == len(names):
        raise InputError(f"{path} has no TBX entry with a term")
    if empty:
        notify(f"{path}: entries without a term are only kept for export: {len(empty):,}")
    termbase = _Termbase(path, language, {entry: found for entry, found in names.items() if found})
    records = termbase.records()
    stated = every_wording(records) | set(LINKS)
    if any(record.topic for record in records):
        stated.add("topic")
    if any(name.upos for record in records for name in record.names):
        stated.add("upos")
    besides = {
        "type": root.get("type", ""),
        "header": [*map(_xml, root.iterfind("martifHeader/*"))],
        "back": [*map(_xml, root.iterfind("text/back/*"))],
        "entries": empty,
    }
    return Incoming(records, frozenset(stated), {f"{KEY} {path.name}": besides})


class _Termbase:
    def __init__(self, path: Path, language: str, names: dict[Element, tuple[Name, ...]]) -> None:
        self._file, self._language, self._names = path.name, language, names
        self._ids: dict[Element, str] = {}
        self._entries: dict[str, Element] = {}  # by each XML id that they hold
        for number, entry in enumerate(names, 1):
            written = entry.get("id")
            if written in self._entries:
                first = self._entries[written].sourceline
                why = (
                    f"line {entry.sourceline}: the entry on line {first} has the id {written!r} too"
                )
                raise InputError(f"cannot read {path}: {why}")
            self._ids[entry] = concept_id(written) if written else f"{UNNAMED}entry {number}"
            if written:
                self._entries[written] = entry
        for entry in names:
            for inner in _INNER_IDS(entry):
                self._entries.setdefault(inner, entry)
        self._by_name = {
            name.text: entry
            for is_preferred in (False, True)
            for entry, found in reversed(names.items())
            for name in found
            if (name.status == PREFERRED) == is_preferred
        }

    def records(self) -> list[Record]:
        linked = defaultdict[tuple[str, str], dict[str, None]](dict)
        records = []
        for entry, id_ in self._ids.items():
            foreign, unknown = [], []
            for link in links(entry):
                if (other := self._other_end(link)) == id_:
                    continue
                if link.kind == "narrower" and other.startswith(BY_LABEL):
                    unknown.append(comparable(other[1:]))
                elif link.kind == "narrower":
                    linked[other, "broader"][id_] = None
                else:
                    linked[id_, link.kind][other] = None
                if not link.is_own and (target := self._target(link)) is not None:
                    foreign.append([link.kind, target.get("id", "")])
            records.append(self._record(entry, {"links": foreign, "unknown": unknown}))
        return [
            replace(
                record,
                broader=tuple(linked[record.id, "broader"]),
                related=tuple(linked[record.id, "related"]),
                opposites=tuple(linked[record.id, "opposites"]),
            )
            for record in records
        ]

    def _record(self, entry: Element, of_links: dict[str, Any]) -> Record:
        id_, subject = self._ids[entry], subject_field(entry)
        targets = (target.removeprefix("#") for target in _TARGETS(entry))
        kept: dict[str, Any] = {
            "entry": _xml(entry),
            "id": entry.get("id", ""),
            "file": self._file,
            "language": self._language,
            "targets": {t: self._place_of(t) for t in targets if t in self._entries},
        }
        return Record(
            id_,
            names=self._names[entry],
            notes=tuple(dict.fromkeys(note for _, note in notes(entry, self._language))),
            topic="" if subject is None else on_one_line(text_in(subject)),
            iri=id_ if _IRI.fullmatch(id_) else "",
            source=self._file,
            kept={KEY: kept | of_links},
        )

    def _place_of(self, id_: str) -> list[str]:
        entry = self._entries[id_]
        names = _TERM_WITH_ID(entry, id=id_) if id_ != entry.get("id") else ()
        return [entry.get("id", ""), comparable(text_in(names[0])) if names else ""]

    def _target(self, link: Link) -> Element | None:
        if link.target:
            return self._entries.get(link.target)
        return self._by_name.get(on_one_line(text_in(link.element)))

    def _other_end(self, link: Link) -> str:
        if (entry := self._target(link)) is not None:
            return self._ids[entry]
        return concept_id(link.target) or BY_LABEL + on_one_line(text_in(link.element))


def _names(entry: Element, language: str) -> tuple[Name, ...]:
    names: dict[tuple[str, str], Name] = {}
    for term in terms(entry, language):
        names.setdefault(term.name[:2], term.name)
    return tuple(names.values())


def _xml(element: Element) -> str:
    return str(etree.tostring(element, encoding="unicode", with_tail=False))
