"""DOCX, transitional or strict: as it would be printed, with its tracked changes accepted."""

import posixpath
from collections.abc import Iterator

from lexkin.inputs.packages import Package, resolved
from lexkin.inputs.prose import GAP, Prose
from lexkin.inputs.records import Record
from lexkin.inputs.sources import Source
from lexkin.inputs.xml_trees import Element, attribute, name_of

_CHARACTERS = {"tab": " ", "ptab": " ", "noBreakHyphen": "-", "softHyphen": "\u00ad"}
_NOT_SHOWN = {"del", "moveFrom", "pPr", "rPr", "sdtPr", "Fallback", "rt"}
_FIELDS = {"title": ("title",), "author": ("creator",), "date": ("created",)}
_OFF = ("0", "false", "off")


def records(source: Source) -> Iterator[Record]:
    package = Package(source)
    top = _related(package, "")
    main = top.get("officeDocument", "word/document.xml")
    parts = _related(package, main)
    beside = {
        kind: package.root(name)
        for kind in ("styles", "footnotes", "endnotes")
        if (name := parts.get(kind, resolved(main, f"{kind}.xml"))) in package
    }
    walker = _Walker(beside)
    walker.walk(package.root(main))
    properties = top.get("core-properties", "docProps/core.xml")
    yield walker.prose.document(package.properties(properties, _FIELDS))


def _related(package: Package, part: str) -> dict[str, str]:
    """The parts that a part links to, by the last word of the link's type."""
    name = posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")
    return {
        link.get("Type", "").rpartition("/")[2]: resolved(part, link.get("Target", ""))
        for link in (package.root(name) if name in package else ())
        if link.get("TargetMode") != "External"
    }


class _Walker:
    def __init__(self, beside: dict[str, Element]) -> None:
        self.prose = Prose()
        self._styles = {attribute(style, "styleId"): style for style in beside.get("styles", ())}
        self._hides: dict[str, bool | None] = {}
        self._notes = {
            (f"{kind}Reference", attribute(note, "id")): note
            for kind in ("footnote", "endnote")
            for note in beside.get(f"{kind}s", ())
        }

    def walk(self, element: Element, style: Element = None) -> None:
        """`style` names the style of the paragraph."""
        for child in element:
            name = name_of(child)
            if name == "t" and "wordprocessingml" in child.tag:
                self.prose.add(child.text)
            elif name in _CHARACTERS:
                self.prose.add(_CHARACTERS[name])
            elif name in ("br", "cr"):
                self.prose.break_line()
            elif name == "p":
                self._paragraph(child)
            elif name == "oMath":
                self.prose.add(GAP)
            elif name == "txbxContent" or name.endswith("noteReference"):
                with self.prose.note():
                    self.walk(self._notes.pop((name, attribute(child, "id")), child))
            elif name not in _NOT_SHOWN and not self._is_left_out(child, name, style):
                self.walk(child, style)

    def _paragraph(self, element: Element) -> None:
        self.walk(element, element.find("{*}pPr/{*}pStyle"))
        mark = element.find("{*}pPr/{*}rPr")
        if mark is None or not {"del", "moveFrom"} & set(map(name_of, mark)):
            self.prose.end_paragraph()  # a deleted mark joins the paragraph to the next

    def _is_left_out(self, element: Element, name: str, style: Element) -> bool:
        if name == "tr":
            return element.find("{*}trPr/{*}del") is not None
        if name == "sdt":
            gallery = element.find("{*}sdtPr//{*}docPartGallery")
            return gallery is not None and attribute(gallery, "val") == "Table of Contents"
        if name != "r":
            return False
        found = (
            _vanishes(element),
            *map(self._style_hides, (element.find("{*}rPr/{*}rStyle"), style)),
        )
        return next((hides for hides in found if hides is not None), False)

    def _style_hides(self, reference: Element) -> bool | None:
        name = "" if reference is None else attribute(reference, "val")
        if name and name not in self._hides and (style := self._styles.get(name)) is not None:
            self._hides[name] = None  # styles may be based on each other in a ring
            vanishes = _vanishes(style)
            self._hides[name] = (
                self._style_hides(style.find("{*}basedOn")) if vanishes is None else vanishes
            )
        return self._hides.get(name)


def _vanishes(element: Element) -> bool | None:
    """None if the run or the style does not say."""
    found = element.find("{*}rPr/{*}vanish")
    return None if found is None else attribute(found, "val") not in _OFF
