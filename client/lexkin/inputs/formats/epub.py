"""EPUB: one document, in the order of its spine."""

from collections.abc import Iterator

from lexkin.inputs.formats.html import html_prose
from lexkin.inputs.marks import Marks
from lexkin.inputs.packages import Package, resolved
from lexkin.inputs.records import WHOLE_FILE, Document, Problem, Record, Unreadable
from lexkin.inputs.sources import Source

_FIELDS = {"title": ("title",), "author": ("creator",), "date": ("date",)}
_ENCRYPTION = "META-INF/encryption.xml"


def records(source: Source) -> Iterator[Record]:
    package = Package(source)
    named = package.root("META-INF/container.xml").find(".//{*}rootfile")
    index = resolved("", "" if named is None else named.get("full-path", ""))
    root = package.root(index)
    pages = {
        item.get("id"): resolved(index, item.get("href", ""))
        for item in root.iterfind("{*}manifest/{*}item")
        if "html" in item.get("media-type", "html")
        and "nav" not in item.get("properties", "").split()
    }
    spine = (pages.get(item.get("idref")) for item in root.iterfind("{*}spine/{*}itemref"))
    names = list(dict.fromkeys(filter(None, spine)))
    if _ENCRYPTION in package:
        locked = package.root(_ENCRYPTION).iterfind(".//{*}CipherReference")
        if set(names) & {resolved("", part.get("URI", "")) for part in locked}:
            raise Unreadable(Problem.MALFORMED, "its text is encrypted (DRM)")
    chapters, marks = [], Marks()
    for name in names:
        if name in package:
            page = Source.of(f"{source.name}/{name}", "xhtml", package.read(name), source.options)
            markup = page.text.whole()
            chapters.append(html_prose(markup, is_page=False, is_xml=True, marks=marks)[0])
        else:
            source.warn(f"its chapter {name} is missing")
    text = "\n\n".join(filter(None, chapters))
    fields = package.properties(index, _FIELDS)
    yield Document(WHOLE_FILE, [text], fields=fields, marks=marks.encoded())
