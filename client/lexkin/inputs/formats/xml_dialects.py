"""What the elements of TEI, JATS and DocBook are to a reader of the running text."""

from enum import Enum, auto

from lexkin.inputs.xml_trees import Element, along, attribute, name_of, texts
from lexkin_shared.payloads.marks import Mark

_BOOK_PARTS = (
    "book part preface chapter appendix article section sect1 sect2 sect3 sect4 sect5 reference "
    "refentry glossary"
).split()


class Role(Enum):
    BLOCK = auto()
    INLINE = auto()
    FIELD = auto()  # an unknown element that stands among elements only
    SPACED = auto()  # it starts a new word
    TOKEN = auto()
    NOTE = auto()  # it goes after the text
    CHOICE = auto()  # only one of its children counts
    JOINT = auto()  # the word goes on after it
    GAP = auto()  # a citation or a formula: left out, with any brackets that held only it
    REFERENCE = auto()  # an empty element, for which the target's name or number is printed
    LISTING = auto()  # left out, and no sentence goes on across it
    INDEX = auto()  # an entry of the index, which is not printed here
    SKIP = auto()


def _roles(**names: str) -> dict[str, Role]:
    return {name: Role[role.upper()] for role, tags in names.items() for name in tags.split()}


def _marks(**names: str) -> dict[str, Mark]:
    return {name: Mark(kind) for kind, tags in names.items() for name in tags.split()}


class Dialect:
    """XML of no known kind."""

    holds_data = True  # ids, dates and addresses may stand in elements of their own
    preferred: tuple[str, ...] = ()  # in a choice, best first
    roles = _roles(
        block="p para paragraph li section heading h1 h2 h3 h4",
        inline="a b i u em strong span sub sup emphasis bold italic",
        spaced="br s",
        token="w",
        note="footnote fn",
        gap="math",
        skip="script style binary",
    )
    marks = _marks(
        term="dfn dt term firstterm glossterm",
        heading="heading h1 h2 h3 h4",
        bold="b strong bold",
        italic="i em emphasis italic",
        code="code codeph tt",
    )

    def mark(self, element: Element) -> Mark | None:
        return self.marks.get(name_of(element))

    def index_levels(self, entry: Element) -> list[str]:
        """An entry of the index, and its subentries."""
        return texts(entry, ".//term")

    def label(self, reference: Element) -> str:
        """The words that are printed for a cross-reference, if the file says so."""
        return ""

    def role(self, element: Element) -> Role | None:
        return self.roles.get(name_of(element))

    def chosen(self, choice: Element) -> Element:
        options = {name_of(child): child for child in reversed(choice)}
        best = (options[name] for name in self.preferred if name in options)
        return next(best, choice[0] if len(choice) else None)

    def fields(self, root: Element) -> dict[str, list[str]]:
        found = {name: texts(root, f".//{name}") for name in ("title", "author", "date")}
        return {field: values for field, values in found.items() if len(values) == 1}


class Tei(Dialect):
    holds_data, preferred = False, ("corr", "reg", "expan", "lem")
    roles = _roles(
        block="p ab head div lg item list cell row sp u trailer opener closer titlePart text body",
        inline="hi emph foreign name persName placeName orgName rs date num term title q said "
        "seg unclear supplied add ex corr reg expan abbr sic orig g ref mentioned soCalled phr c",
        spaced="l lb s",
        token="w pc",
        note="note figure stage",
        choice="choice app",
        gap="formula math ptr gap",
        skip="teiHeader facsimile standOff fw del surplus am speaker listBibl biblStruct "
        "figDesc graphic binaryObject interpGrp egXML desc",
        index="index",
    )
    marks = _marks(term="term", heading="head", italic="emph mentioned", code="code ident gi")

    def mark(self, element: Element) -> Mark | None:
        if name_of(element) != "hi":
            return super().mark(element)
        look = f"{element.get('rend', '')} {element.get('rendition', '')}".replace("#", "").split()
        if {"b", "bold"}.intersection(look):
            return Mark.BOLD
        return Mark.ITALIC if {"i", "it", "italic", "italics"}.intersection(look) else None

    def role(self, element: Element) -> Role | None:
        name, kind = name_of(element), element.get("type", "")
        if name in ("lb", "pb", "cb"):
            return Role.JOINT if element.get("break") == "no" else Role.SPACED
        if name == "ref" and kind in ("bibr", "bibl", "foot", "note", "footnote", "noteAnchor"):
            return Role.GAP
        if name == "bibl":
            return Role.GAP
        if name == "div" and kind in ("contents", "toc", "index", "references", "bibliography"):
            return Role.SKIP
        return super().role(element)

    def fields(self, root: Element) -> dict[str, list[str]]:
        about = "teiHeader/fileDesc"
        places = ("teiHeader//creation", f"{about}/sourceDesc", f"{about}/publicationStmt")
        found = (date for place in places for date in along(root, f"{place}//date"))
        return {
            "title": texts(root, f"{about}/titleStmt/title")[:1],
            "author": _names(root, f"{about}/titleStmt/author", "forename", "surname")
            or _names(root, f"{about}/sourceDesc//author", "forename", "surname"),
            "date": [date.get("when") or "".join(date.itertext()) for date in found][:1],
        }


class Jats(Dialect):
    holds_data, preferred = False, ("math",)
    roles = _roles(
        block="p title article-title subtitle sec list-item td th term def disp-quote abstract",
        inline="italic bold sc underline monospace sub sup named-content styled-content ext-link "
        "xref abbrev uri email",
        spaced="break verse-line",
        note="fn fig fig-group table-wrap boxed-text supplementary-material",
        choice="alternatives",
        gap="inline-formula disp-formula math tex-math mixed-citation element-citation",
        skip="journal-meta ref-list label object-id code preformat graphic alt-text permissions "
        "alt-title trans-title-group processing-meta book-meta",
        index="index-term",
    )
    marks = _marks(
        term="term", heading="title article-title", bold="bold", italic="italic", code="monospace"
    )

    def role(self, element: Element) -> Role | None:
        name = name_of(element)
        if name_of(element.getparent()) in ("article-meta", "front-stub"):
            return Role.BLOCK if name in ("title-group", "abstract") else Role.SKIP
        if name == "xref" and element.get("ref-type") in ("bibr", "fn", "table-fn", "author-notes"):
            return Role.GAP
        return super().role(element)

    def fields(self, root: Element) -> dict[str, list[str]]:
        about = ".//article-meta"
        dates = (
            [text.zfill(2) for part in ("year", "month", "day") for text in texts(date, part)]
            for date in along(root, f"{about}/pub-date")
        )
        return {
            "title": texts(root, f"{about}/title-group/article-title")[:1],
            "author": _names(root, f"{about}//contrib//name", "given-names", "surname")
            or texts(root, f"{about}//contrib//string-name"),
            "date": sorted(map("-".join, dates), key=len, reverse=True)[:1],
        }


class DocBook(Dialect):
    holds_data = False
    roles = _roles(
        block="para simpara title subtitle listitem entry term section note warning tip caution "
        "important blockquote itemizedlist orderedlist step literallayout member glossentry",
        inline="emphasis literal link ulink quote phrase code command filename replaceable",
        spaced="guimenuitem guisubmenu sbr",
        note="footnote sidebar",
        gap="citation biblioref footnoteref inlineequation equation informalequation math",
        reference="xref",
        listing="programlisting screen synopsis cmdsynopsis funcsynopsis classsynopsis",
        index="indexterm",
        skip="remark bibliography bibliolist index toc mediaobject inlinemediaobject titleabbrev",
    )
    marks = _marks(
        term="firstterm glossterm term",
        heading="title",
        italic="emphasis",
        code="literal code command filename replaceable function varname type parameter option "
        "envar constant symbol token structname structfield classname methodname property "
        "systemitem userinput computeroutput prompt returnvalue errorcode sgmltag tag",
    )

    def __init__(self, root: Element) -> None:
        labelled = root.xpath("//*[@xreflabel]")
        self._labels = {attribute(target, "id"): target.get("xreflabel") for target in labelled}
        for entry in along(root, ".//glossentry"):
            self._labels.setdefault(attribute(entry, "id"), "".join(texts(entry, "glossterm")))

    def mark(self, element: Element) -> Mark | None:
        name = name_of(element)
        if name == "emphasis" and element.get("role") in ("bold", "strong"):
            return Mark.BOLD
        if name == "term" and any(self.marks.get(name_of(child)) for child in element):
            return None  # it lists options or commands, or its term has a mark already
        return super().mark(element)

    def index_levels(self, entry: Element) -> list[str]:
        return texts(entry, "primary") + texts(entry, "secondary")

    def label(self, reference: Element) -> str:
        return str(self._labels.get(reference.get("linkend"), ""))

    def role(self, element: Element) -> Role | None:
        if name_of(element) in ("link", "ulink") and not (element.text or len(element)):
            return Role.REFERENCE
        if name_of(element.getparent()).endswith("info"):
            return (
                Role.BLOCK if name_of(element) in ("title", "subtitle", "abstract") else Role.SKIP
            )
        return super().role(element)

    def fields(self, root: Element) -> dict[str, list[str]]:
        about = next((child for child in root if name_of(child).endswith("info")), root)
        return {
            "title": (texts(about, "title") or texts(root, "title"))[:1],
            "author": _names(about, ".//author", "firstname", "givenname", "surname"),
            "date": (texts(about, "pubdate") or texts(about, "date"))[:1],
        }


def dialect_of(root: Element) -> Dialect:
    def has(*names: str) -> bool:
        return next(root.iter(*(f"{{*}}{name}" for name in names)), None) is not None

    name, doctype = name_of(root), root.getroottree().docinfo.doctype.lower()
    if "tei-c.org" in root.tag or name in ("TEI", "TEI.2", "teiCorpus"):
        return Tei()
    if has("article-meta", "book-part") or (name == "article" and has("sec", "ref-list")):
        return Jats()
    is_book = name in _BOOK_PARTS
    if "docbook" in root.tag + doctype or (is_book and has("para", "simpara")):
        return DocBook(root)
    return Dialect()


def _names(root: Element, path: str, *parts: str) -> list[str]:
    return [
        " ".join(text for part in parts for text in texts(person, f".//{part}"))
        or "".join(person.itertext())
        for person in along(root, path)
    ]
