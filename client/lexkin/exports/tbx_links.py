"""The ids of a termbase's entries, and the links between them."""

from typing import Any

from lexkin.exports.tbx_elements import add_before_terms, remove, typed
from lexkin.inputs.xml_trees import Element
from lexkin.vocabularies.tbx_entries import KEY, LINK_WORDS, Link, links, text_in
from lexkin.vocabularies.tbx_ids import xml_id
from lexkin.vocabularies.wording import comparable
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Concept

_INVERSES = {"broader": "narrower", "narrower": "broader"}


class Links:
    def __init__(self, glossary: Glossary) -> None:
        self._concepts = {concept.id: concept for concept in glossary.concepts}
        self.kept: dict[str, dict[str, Any]] = {
            id_: kept for id_ in self._concepts if (kept := glossary.kept.get(id_, {}).get(KEY))
        }
        self.xml_ids: dict[str, str] = {}  # by concept
        self._by_xml_id: dict[str, str] = {}
        for id_ in self.kept | self._concepts:  # an imported entry keeps its id, if that is free
            written = self.kept.get(id_, {}).get("id") or xml_id(id_)
            if written in self._by_xml_id:
                written = xml_id(id_)
            while written in self._by_xml_id:
                written += "_"
            self.xml_ids[id_], self._by_xml_id[written] = written, id_
        self._by_origin = {(kept["file"], kept["id"]): id_ for id_, kept in self.kept.items()}
        self._said_by_other_end = {
            (self._by_origin.get((kept["file"], target)), _INVERSES.get(kind, kind), id_)
            for id_, kept in self.kept.items()
            for kind, target in kept["links"]
        }

    def update(self, entry: Element, concept: Concept) -> None:
        """A link of the imported file stays as it was written, for as long as it holds."""
        said = self._prune(entry, concept) if concept.id in self.kept else set()
        for kind, word in LINK_WORDS.items():
            for other in getattr(concept, kind):
                if (kind, other) in said or (concept.id, kind, other) in self._said_by_other_end:
                    continue
                # TBX-Basic has one kind of link, so the text says how the two concepts stand.
                link = typed("ref", "crossReference", f"{word}: {concept.linked[other]}")
                link.set("target", self.xml_ids[other])
                add_before_terms(entry, link)

    def _prune(self, entry: Element, concept: Concept) -> set[tuple[str, str]]:
        """Gives the links that are left."""
        kept, said = self.kept[concept.id], set()
        for link in list(links(entry)):
            other = self._other_end(link, concept)
            # It leads to nothing that was ever a concept here, so the user cannot have removed it.
            is_outside = other is None and link.target not in kept["targets"]
            if not link.target:
                name = comparable(text_in(link.element))
                is_outside = other is None and name in kept["unknown"]
            if link.is_own and not is_outside:
                remove(link.element)  # it is written again, with the label as it is now
            elif other in getattr(concept, link.kind):
                said.add((link.kind, str(other)))
            elif other != concept.id and not is_outside:
                remove(link.element)
        for element in entry.iterfind(".//*[@target]"):
            if (target := element.get("target").removeprefix("#")) not in kept["targets"]:
                continue
            if (other := self._owner(kept, target)) is None:
                del element.attrib["target"]
            elif not self._is_still_there(kept["targets"][target], other):
                element.set("target", self.xml_ids[other])
        return said

    def _is_still_there(self, target: list[str], owner: str) -> bool:
        entry_id, name = target
        names = (comparable(label.text) for label in self._concepts[owner].labels)
        return entry_id == self.xml_ids[owner] and (not name or name in names)

    def _other_end(self, link: Link, concept: Concept) -> str | None:
        if link.target:
            return self._owner(self.kept[concept.id], link.target)
        text = comparable(text_in(link.element)).casefold()
        near = (self._concepts[id_] for id_ in (*getattr(concept, link.kind), concept.id))
        named = (
            c for c in near if any(comparable(one.text).casefold() == text for one in c.labels)
        )
        return next((found.id for found in named), None)

    def _owner(self, kept: dict[str, Any], target: str) -> str | None:
        """The concept that an id of the imported file stands for."""
        if target not in kept["targets"]:
            return self._by_xml_id.get(target)
        origin, _ = kept["targets"][target]
        if found := self._by_origin.get((kept["file"], origin)):
            return found
        found = self._by_xml_id.get(origin)  # a later file may have stated it again
        return found if found is not None and xml_id(found) == origin else None
