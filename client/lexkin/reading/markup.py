"""The prose of HTML and Markdown, as paragraphs."""

import re
from collections.abc import Mapping
from dataclasses import replace

from lxml import etree
from markdown_it import MarkdownIt

from lexkin.reading.metadata import front_matter
from lexkin.reading.records import WHOLE_FILE, Document, Problem, Unreadable

MAX_DEPTH = 2000  # of elements

_NEVER_PROSE = set(
    "script style noscript template svg math canvas iframe object select textarea button nav "
    "menu head title rt datalist dialog".split()
)
_AROUND_PROSE = {"header", "footer", "aside"}  # unless they are inside an article
_ROLES = {"navigation", "banner", "contentinfo", "menu", "menubar", "search", "complementary"}
_MENU_NAME = re.compile(
    r"(?:^|\s)(?:(?:site|main|top|page)[-_]?)?(?:nav|navbar|navigation|menu|sidebar|footer|"
    r"breadcrumbs?|toc|cookie[-_]?(?:banner|notice)|reference|mw-editsection)(?:\s|$)",
    re.IGNORECASE,
)
_INLINE = set(
    "a abbr acronym b bdi bdo big cite code data del dfn em font i img ins kbd label mark "
    "nobr q ruby s samp small span strike strong sub sup time tt u var wbr hi w o:p".split()
)
_MAIN = {"article", "main"}
_FRONT_MATTER = re.compile(
    r"\A(---|\+\+\+)[ \t]*\r?\n(?=[\w-]+ *[:=])(.{0,10000}?)\r?\n(\1|\.\.\.)[ \t]*(\r?\n|\Z)", re.S
)
_META_NAMES = {
    **dict.fromkeys(("dc.title", "citation_title"), "title"),
    **dict.fromkeys(("author", "dc.creator", "citation_author", "article:author"), "author"),
    **dict.fromkeys(("date", "dc.date", "dcterms.date", "article:published_time"), "date"),
    **dict.fromkeys(("citation_date", "citation_publication_date"), "date"),
}
_MAX_LINK_SHARE = 0.9  # a block with more of its letters in links is a menu


class _Prose:
    """Receives the parser's events, so that no tree is built."""

    def __init__(self, drop_menus: bool) -> None:
        self._drop_menus = drop_menus
        self._open: list[tuple[str, bool, bool, bool]] = []  # tag; hidden, in a link, in an article
        self._paragraphs: list[str] = []
        self._parts: list[str] = []
        self._linked = 0
        self._title: list[str] = []
        self.fields: dict[str, list[str]] = {}

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if len(self._open) >= MAX_DEPTH:
            raise Unreadable(Problem.TOO_LARGE, f"its elements are nested over {MAX_DEPTH} deep")
        parent, hidden, linked, in_main = (
            self._open[-1] if self._open else ("", False, False, False)
        )
        named = attributes.get("name") or attributes.get("property") or ""
        if tag == "meta" and (field := _META_NAMES.get(named.lower())):
            self.fields.setdefault(field, []).append(attributes.get("content", ""))
        names = f"{attributes.get('class', '')} {attributes.get('id', '')}"
        hidden |= (
            tag in _NEVER_PROSE
            or (tag, parent) == ("code", "pre")
            or (tag in _AROUND_PROSE and not in_main)
            or attributes.get("role") in _ROLES
            or "hidden" in attributes
            or "display:none" in attributes.get("style", "").replace(" ", "")
            or (tag not in {"html", "body", *_MAIN} and bool(_MENU_NAME.search(names)))
        )
        # An unclosed menu or head must not hide the page.
        hidden &= tag not in ("body", "main")
        self._open.append(
            (tag, hidden, linked or (tag == "a" and "href" in attributes), in_main or tag in _MAIN)
        )
        if tag == "br":
            self._parts.append("\n")
        elif tag not in _INLINE and not hidden:
            self._flush()

    def end(self, _tag: str) -> None:
        tag, hidden, _, _ = self._open.pop()
        if tag == "title" and self._title:
            self.fields.setdefault("title", ["".join(self._title)])
        if tag not in _INLINE and tag != "br" and not hidden:
            self._flush()

    def data(self, text: str) -> None:
        tag, hidden, linked, _ = self._open[-1] if self._open else ("", False, False, False)
        if tag == "title" and all(own[0] in ("html", "head", "title") for own in self._open):
            self._title.append(text)
        if not hidden:
            self._parts.append(text if tag == "pre" else re.sub(r"\s+", " ", text))
            self._linked += linked * sum(map(str.isalnum, text))

    def close(self) -> str:
        self._flush()
        return "\n\n".join(self._paragraphs)

    def _flush(self) -> None:
        text = re.sub(" +", " ", "".join(self._parts)).strip()
        is_menu = (
            self._linked > _MAX_LINK_SHARE * sum(map(str.isalnum, text)) if self._linked else False
        )
        if text and not (is_menu and self._drop_menus):
            self._paragraphs.append(text)
        self._parts, self._linked = [], 0


def looks_like_html(head: str) -> bool:
    return bool(
        re.match(
            r"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype html|html)\b",
            head[:5000],
            re.I | re.S,
        )
    )


def html_document(html: str, drop_menus: bool = True) -> Document:
    """A page's prose, with its title, its authors and its date."""
    prose = _Prose(drop_menus)
    parser = etree.HTMLParser(target=prose, huge_tree=True, encoding="utf-8", no_network=True)
    # The parser would stop at an early </html>, and takes CDATA for a comment.
    cleaned = re.sub(r"(?i)</(html|body) *>|\x00|<!\[CDATA\[|\]\]>", "", html)
    text = (
        str(etree.fromstring(cleaned.encode(errors="replace"), parser)) if cleaned.strip() else ""
    )
    return Document(WHOLE_FILE, [text], fields=prose.fields)


def markdown_document(markdown: str) -> Document:
    """Markdown's prose, without code blocks, images and links' addresses; and its front matter."""
    body = re.sub(r"\[\^[\w-]{1,40}\]:?", "", _FRONT_MATTER.sub("", markdown))
    renderer = MarkdownIt("commonmark", {"maxNesting": 100}).enable(["table", "strikethrough"])
    found = _FRONT_MATTER.match(markdown)
    fields = front_matter(found[1], found[2]) if found else {}
    return replace(html_document(renderer.render(body), drop_menus=False), fields=fields)
