"""Markdown, with the usual extensions: no code blocks, maths, images or links' addresses."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.myst_role import myst_role_plugin

from lexkin.inputs.formats.html import BLOCKS, MARKED_BY, html_prose
from lexkin.inputs.marks import mark_of_role, names_a_target
from lexkin.inputs.metadata import front_matter
from lexkin.inputs.proofreading import PROOFREADING
from lexkin.inputs.prose import GAP, Prose
from lexkin.inputs.records import Problem, Record, Unreadable
from lexkin.inputs.sources import Source
from lexkin_shared.payloads.marks import Mark

MAX_NESTING = 100
_FRONT_MATTER = re.compile(
    r"\A(---|\+\+\+)[ \t]*\n(?=[\w-]+ *[:=])(.{0,10000}?)\n(\1|\.\.\.)[ \t]*(\n|\Z)", re.S
)
_RAW_TAG = re.compile(r"(?im)^([ >*+\d.-]*+)(<!--|<(script|pre|style|textarea)\b[^<>\n]*>?)(.*)")
_DIRECTIVE = re.compile(
    r"(?m)^[ \t]*:{3,}.*|\{\{[<%].{0,500}?[>%]\}\}|\{%.{0,500}?%\}|^\[\[?_?TOC_?\]\]?$"
    r"|^(?:import .* from ['\"]|export (?:const|default) ).*"
)
_LABEL = re.compile(
    r"\A\[(![A-Za-z]+\][+-]?|[ xX]\] )|\{:? ?[#.][\w-]+[^{}]{0,200}\}|\[\^[\w-]+\]:?"
)
_LEFT_OUT = re.compile(r"\[-?@[\w:-]+[^\[\]]{0,200}\]|\{\{[^{}]{1,200}\}\}")  # citations, variables
_BRACKETED_MATHS = re.compile(
    r"\\\((?s:.{1,999}?)\\\)|\\\[(?=[^\]]{0,999}[\\^_=].*?\\\])(?s:.{1,999}?)\\\]"
)
_ASIDE = re.compile(
    r"\{(note|tip|hint|warning|caution|important|attention|danger|admonition|seealso)"
)


def records(source: Source) -> Iterator[Record]:
    markup = source.whole_text()
    found = _FRONT_MATTER.match(markup)
    body, fields = (
        (markup[found.end() :], front_matter(found[1], found[2])) if found else (markup, {})
    )
    heading = re.match(r"\s*# +([^\n<\[{]+?)[ #]*\n", body)
    title = {"title": re.sub(r"[*`]", "", heading[1])} if heading else {}
    _add_blocks(prose := Prose(), body, 0)
    yield prose.document({**title, **fields})


def markdown_prose(markup: str) -> str:
    _add_blocks(prose := Prose(), markup, 0)
    return prose.text()


@cache
def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"maxNesting": MAX_NESTING + 2})
    parser.enable(["table", "strikethrough"])
    parser.use(dollarmath_plugin, allow_space=False, allow_digits=False, double_inline=True)
    for plugin in (admon_plugin, amsmath_plugin, deflist_plugin, myst_role_plugin, footnote_plugin):
        parser.use(plugin)
    return parser


def _add_blocks(prose: Prose, markup: str, depth: int) -> None:
    markup = _BRACKETED_MATHS.sub("$x$", _DIRECTIVE.sub("", _without_bare_tags(markup)))
    is_title, block = False, None
    for token in _parser().parse(markup):
        if token.level + depth > MAX_NESTING:
            raise Unreadable(Problem.TOO_LARGE, f"it is nested over {MAX_NESTING} deep")
        if token.type == "inline" and not is_title:
            prose.marks.open(block)
            _add_inline(prose, token.children or [])
            prose.marks.close_all()
        elif token.type == "html_block":
            text, _ = html_prose(token.content, is_page=False, marks=prose.marks)
            for paragraph in text.split("\n\n"):
                prose.add(paragraph)
                prose.end_paragraph()
        elif token.type == "fence" and _ASIDE.match(token.info):
            content = re.sub(r"\A(:[\w-]+:.*\n)+", "", textwrap.dedent(token.content))
            _add_blocks(prose, content, depth + token.level + 1)
        is_title = token.type == "admonition_title_open" and not PROOFREADING.get()
        block = MARKED_BY.get(token.tag) if token.nesting > 0 else None
        prose.end_paragraph()


def _without_bare_tags(markup: str) -> str:
    """A line that starts with `<script>` would hide all up to `</script>`, or to the file's end."""
    lowered = markup.lower()
    last = {name: lowered.rfind(f"</{name}>") for name in ("script", "pre", "style", "textarea")}
    last[""] = lowered.rfind("-->")

    def kept(found: re.Match[str]) -> str:
        name, rest = (found[3] or "").lower(), found[4]
        is_mentioned = name and re.match(r",? [a-z]+ [a-z]+\b", rest) and "</" not in rest
        return found[1] + rest.lstrip() if is_mentioned or last[name] < found.start() else found[0]

    return _RAW_TAG.sub(kept, markup)


def _add_inline(prose: Prose, tokens: Sequence[Token]) -> None:
    closing = {token.content.lower() for token in tokens if token.type == "html_inline"}
    hidden_until = ""
    for token in tokens:
        if hidden_until:
            hidden_until *= token.content.lower() != hidden_until
        elif token.type == "text":
            prose.add(_LEFT_OUT.sub(GAP, _LABEL.sub("", token.content)))
        elif token.type.startswith("math") or token.meta.get("name") in ("math", "cite", "eq"):
            prose.add(GAP)
        elif token.type == "code_inline":
            with prose.marks.around(Mark.CODE):
                prose.add(token.content)
        elif token.type == "myst_role":
            role = token.meta["name"]
            mark = Mark.CODE if names_a_target(role, token.content) else mark_of_role(role)
            with prose.marks.around(mark):
                prose.add(re.sub(r" *<.*>$", "", token.content))
        elif token.type == "image" and PROOFREADING.get():  # its text is often shown as a caption
            with prose.note():
                _add_inline(prose, token.children or [])
        elif token.nesting:
            _turn_mark(prose, token.tag, opens=token.nesting > 0)
        elif token.type in ("softbreak", "hardbreak"):
            prose.break_line()
        elif token.type == "html_inline" and (tag := re.match(r"</?(\w+)", token.content.lower())):
            if (
                tag[1] in ("script", "style", "del")
                and tag[0][1] != "/"
                and f"</{tag[1]}>" in closing
            ):
                hidden_until = f"</{tag[1]}>"
            prose.add(" " if tag[1] == "br" or tag[1] in BLOCKS else "")
            _turn_mark(prose, tag[1], opens=tag[0][1] != "/")


def _turn_mark(prose: Prose, tag: str, opens: bool) -> None:
    turn = prose.marks.open if opens else prose.marks.close
    turn(MARKED_BY.get(tag))
