"""OpenDocument text: as it would be printed, with its tracked changes accepted."""

from collections.abc import Iterable, Iterator

from lexkin.inputs.packages import Package
from lexkin.inputs.prose import Prose
from lexkin.inputs.records import ENCRYPTED, Problem, Record, Unreadable
from lexkin.inputs.sources import Source
from lexkin.inputs.xml_trees import Element, attribute, name_of

_NOT_SHOWN = {
    *("tracked-changes", "annotation", "note-citation", "ruby-text", "script", "number"),
    *("table-of-content", "alphabetical-index", "illustration-index", "bibliography"),
    *("bibliography-mark", "binary-data", "object", "forms", "desc"),
}
_FIELDS = {
    "title": ("title",),
    "author": ("initial-creator", "creator"),
    "date": ("creation-date", "date"),
}
_MANIFEST = "META-INF/manifest.xml"


def records(source: Source) -> Iterator[Record]:
    package = Package(source)
    if _MANIFEST in package and b"encryption-data" in package.read(_MANIFEST):
        raise Unreadable(Problem.MALFORMED, ENCRYPTED)
    styles = [package.root("styles.xml")] if "styles.xml" in package else []
    prose = prose_of(package.root("content.xml"), styles)
    yield prose.document(package.properties("meta.xml", _FIELDS))


def prose_of(content: Element, styles: Iterable[Element] = ()) -> Prose:
    prose, hides = Prose(), _hiding([*styles, content])

    def walk(element: Element, hidden: bool) -> None:
        hidden = hides.get(attribute(element, "style-name"), hidden)
        prose.add(None if hidden else element.text)
        for child in element:
            name = name_of(child)
            if name in ("s", "tab"):
                prose.add(" ")
            elif name == "line-break":
                prose.break_line()
            elif name in ("note", "frame", "custom-shape") and not hidden:
                with prose.note():
                    walk(child, hidden)
            elif not _is_left_out(child, name):
                walk(child, hidden)
                if name in ("p", "h"):
                    prose.end_paragraph()
            prose.add(None if hidden else child.tail)

    for body in content.iterfind("{*}body"):
        walk(body, False)
    return prose


def _is_left_out(element: Element, name: str) -> bool:
    if name == "p":
        marks = element.iterfind("{*}hidden-paragraph")
        return any(attribute(mark, "is-hidden") == "true" for mark in marks)
    if name == "section":
        return attribute(element, "display") == "none" or attribute(element, "is-hidden") == "true"
    if name == "hidden-text":
        return attribute(element, "is-hidden") != "false"
    return name in _NOT_SHOWN or (name == "title" and "svg" in element.tag)


def _hiding(roots: list[Element]) -> dict[str, bool]:
    """Whether it hides text, by each style that says, or that descends from one that does."""
    hides, children = {}, dict[str, list[str]]()
    for style in (style for root in roots for style in root.iterfind(".//{*}style")):
        name, properties = attribute(style, "name"), style.find("{*}text-properties")
        children.setdefault(attribute(style, "parent-style-name"), []).append(name)
        if properties is not None and (display := attribute(properties, "display")):
            hides[name] = display == "none"
    for name in (waiting := list(hides)):
        for child in children.get(name, ()):
            if child not in hides:
                hides[child] = hides[name]
                waiting.append(child)
    return hides
