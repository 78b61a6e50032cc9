"""XML: TEI, JATS and DocBook by their own rules, and any other by where it holds text."""

import re
from collections.abc import Iterator

from lexkin.inputs.cross_references import REFERENCE
from lexkin.inputs.field_markup import without_markup
from lexkin.inputs.formats import html, odt
from lexkin.inputs.formats.xml_dialects import Dialect, Role, dialect_of
from lexkin.inputs.proofreading import PROOFREADING
from lexkin.inputs.prose import GAP, Prose
from lexkin.inputs.records import Record
from lexkin.inputs.sources import Source
from lexkin.inputs.xml_trees import Element, name_of, parsed
from lexkin_shared.payloads.marks import Mark

_DATUM = re.compile(r"\s*(\S*(\d|://|@)\S*|true|false|\w{3}, \d+ \w{3} \d{4} .{5,20})\s*")
_SECTIONS = re.compile(r"(?s)\s*+(?><!--.*?-->\s*)*+<(sect[1-5])[\s>](?>.*?</\1>).*<\1[\s>]")
_CODE = set(  # in any dialect
    "code pre codeblock programlisting screen kbd samp filepath cmdname varname parmname apiname "
    "userinput systemoutput msgblock".split()
)
_OPENING_MARKS, _CLOSING_MARKS = "([{“‘«¿¡", ".,;:!?)]}”’»…"


def records(source: Source) -> Iterator[Record]:
    markup = source.text.whole()
    if re.search(r"<html\b[^>]*>\s*<(head|body)\b", markup[:5000], re.IGNORECASE):
        yield html.page_document(markup, is_xml=True)
        return
    if _SECTIONS.match(markup):  # a file that a book includes need not have one root
        markup = f"<chapter>{markup}</chapter>"
    root = parsed(markup, source.warn)
    dialect = dialect_of(root)
    prose = odt.prose_of(root) if "opendocument" in root.tag else _Walker(root, dialect).prose
    yield prose.document(dialect.fields(root))


class _Walker:
    def __init__(self, root: Element, dialect: Dialect) -> None:
        self.prose, self._dialect = Prose(), dialect
        # An element that stands among words somewhere is no paragraph anywhere.
        self._inline = {
            name_of(child) for parent in root.iter() if _has_text(parent) for child in parent
        }
        self._joining = False
        self._walk(root)

    def _walk(self, element: Element) -> None:
        self._add(element.text)
        for child in element:
            role = self._dialect.role(child)
            if role is None:
                is_inline = _has_text(element) or name_of(child) in self._inline
                role = Role.INLINE if is_inline else Role.FIELD
            is_code = PROOFREADING.get() and name_of(child) in _CODE
            with self.prose.marks.around(Mark.CODE if is_code else self._dialect.mark(child)):
                self._visit(child, role)
            self._add(child.tail)

    def _visit(self, element: Element, role: Role) -> None:
        prose = self.prose
        if role == Role.FIELD and not len(element) and self._dialect.holds_data:
            text = "" if _DATUM.fullmatch(element.text or "") else element.text or ""
            for paragraph in ("", *re.split(r"\n\s*\n", without_markup(text))):
                prose.add(paragraph)
                prose.end_paragraph()
        elif role in (Role.BLOCK, Role.FIELD):
            prose.end_paragraph()
            self._walk(element)
            prose.end_paragraph()
        elif role == Role.NOTE:
            with prose.note():
                self._walk(element)
        elif role == Role.JOINT:
            prose.trim()
            self._joining = True
        elif role == Role.CHOICE and (chosen := self._dialect.chosen(element)) is not None:
            self._visit(chosen, Role.GAP if name_of(chosen) == "math" else Role.INLINE)
        elif role == Role.TOKEN:
            self._token(element)
        elif role in (Role.INLINE, Role.SPACED):
            prose.add(" " if role == Role.SPACED and not self._joining else "")
            self._walk(element)
        elif role == Role.GAP:
            prose.add(GAP)
        elif role == Role.REFERENCE:
            prose.add(self._dialect.label(element) or REFERENCE)
        elif role == Role.LISTING:
            prose.end_paragraph()
        elif role == Role.INDEX:
            prose.marks.add_index_entry(self._dialect.index_levels(element))

    def _token(self, element: Element) -> None:
        """A word or a mark of a tokenised text, where blanks between elements mean nothing."""
        text = "".join(element.itertext()).strip()
        if text and text in _CLOSING_MARKS:
            self.prose.trim()
        self._walk(element)
        following, joins = element.getnext(), element.get("join") in ("right", "both")
        self._joining = joins or (bool(text) and text in _OPENING_MARKS)
        if not (self._joining or element.tail or following is None) and text[-1:].isalnum():
            self.prose.add(" " if "".join(following.itertext())[:1].isalnum() else "")

    def _add(self, text: str | None) -> None:
        if text and self._joining:
            text = text.lstrip()
            self._joining = not text
        self.prose.add(text)


def _has_text(element: Element) -> bool:
    return any((text or "").strip() for text in (element.text, *(child.tail for child in element)))
