"""reStructuredText, with Sphinx's roles and directives. No file is included, and nothing is run."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from docutils import nodes
from docutils.core import publish_doctree
from docutils.parsers.rst import Directive, directives, roles

from lexkin.inputs.marks import mark_of_role, names_a_target
from lexkin.inputs.proofreading import PROOFREADING
from lexkin.inputs.prose import GAP, Prose
from lexkin.inputs.records import Problem, Record, Unreadable
from lexkin.inputs.sources import Source
from lexkin_shared.payloads.marks import Mark

MAX_LINE = 10_000  # characters, also after substitutions
_SETTINGS = {
    "_disable_config": True,
    "file_insertion_enabled": False,
    "raw_enabled": False,
    "report_level": 5,
    "halt_level": 5,
    "syntax_highlight": "none",
    "line_length_limit": MAX_LINE,
}
# Docutils reads these itself. Any other directive either holds no prose, or is read as a container.
_STANDARD = set(
    "attention caution danger error hint important note tip warning admonition topic sidebar "
    "epigraph highlights pull-quote compound container table csv-table list-table figure image "
    "rubric replace unicode".split()
)
_NO_PROSE = re.compile(
    r"auto.*|.*(code|include|test|math|plot|graph|ipython|jupyter|uml|mermaid|literal|role).*|raw|"
    r"toctree|highlight|contents|meta|productionlist|bibliography|date|.*module|.*author"
)
_NOT_TEXT = (
    *(nodes.system_message, nodes.literal_block, nodes.doctest_block, nodes.raw),
    *(nodes.math_block, nodes.substitution_definition, nodes.image, nodes.label, nodes.citation),
    *(nodes.docinfo, nodes.field_name, nodes.option_group),
)
_MARKS = (nodes.math, nodes.footnote_reference, nodes.citation_reference)
_MARKED_BY: dict[type, Mark] = {
    nodes.term: Mark.TERM,
    nodes.title: Mark.HEADING,
    nodes.subtitle: Mark.HEADING,
    nodes.strong: Mark.BOLD,
    nodes.emphasis: Mark.ITALIC,
    nodes.literal: Mark.CODE,
}
_NUMBERED = {"math", "eq", "cite", "footcite", "numref"}


class _Container(Directive):
    has_content = True

    def run(self) -> list[nodes.Node]:
        name, body, container = self.name.lower(), self.content, nodes.container()
        if name == "index":
            return [nodes.comment(index_entries=list(_index_entries(body)))]
        if _NO_PROSE.fullmatch(name):
            return []
        if self.block_text.partition("\n")[0].partition("::")[2].strip() and name != "seealso":
            body = body[1:]  # a version, or a signature, of which there may be more
            while body and re.match(r"\s*[\w.]+\(", body[0]):
                body = body[1:]
        while body and re.match(r"\s*:[\w-]+:( |$)", body[0]):
            body = body[1:]
        self.state.nested_parse(body, self.content_offset, container)
        return [container]


def _index_entries(lines: Iterable[str]) -> Iterator[list[str]]:
    """Each with its levels."""
    for line in lines:
        if typed := re.match(r"[\s!]*(single|pair|triple|see|seealso):(.*)", line):
            levels = [level.strip(" !") for level in typed[2].split(";")]
            yield levels[:1] if typed[1].startswith("see") else levels
        elif ":" not in line:
            yield from ([entry.strip(" !")] for entry in line.split(","))


def _role(name: str, _raw: str, text: str, *_: Any) -> tuple[list[Any], list[Any]]:
    if _NUMBERED & set(name.split(":")):
        return [nodes.math()], []
    shown = re.sub(r"(?s)(?<=\S)\s*<[^<>]*>$|^~(\w*\.)*|^!", "", nodes.unescape(text))
    shown = re.sub(r" \(.*\)$", "", shown) if name == "abbr" else shown
    mark = Mark.CODE if names_a_target(name, text) else mark_of_role(name)
    return [nodes.inline("", shown, mark=mark)], []


def records(source: Source) -> Iterator[Record]:
    markup = source.whole_text()
    for name in (
        set(re.findall(r"\.\. +(?:\|[^|\n]+\| +)?([\w:.+-]+?) ?::", markup.lower())) - _STANDARD
    ):
        directives.register_directive(name, _Container)
    for name in set(re.findall(r":([\w.+-]+(?::[\w.+-]+){0,3}):`", markup.lower())):
        roles.register_local_role(name, _role)
    tree, prose = publish_doctree(markup, settings_overrides=_SETTINGS), Prose()
    for message in (*tree.findall(nodes.system_message), *tree.transform_messages):
        if "line-length-limit" in message.astext():
            raise Unreadable(Problem.TOO_LARGE, f"a line may have {MAX_LINE:,} characters")
    _add(prose, tree)
    fields = {
        name: [node.astext() for info in tree.findall(nodes.docinfo) for node in info.findall(kind)]
        for name, kind in (("author", nodes.author), ("date", nodes.date))
    }
    title = next(iter(tree.findall(nodes.title)), None)
    yield prose.document({"title": title.astext() if title else "", **fields})


def _add(prose: Prose, node: nodes.Node) -> None:
    if isinstance(node, nodes.Text):
        prose.add(node.astext())
    elif isinstance(node, _MARKS):
        prose.add(GAP)
    elif isinstance(node, nodes.problematic):  # a link or a substitution that is defined elsewhere
        text = node.astext()
        prose.add(GAP if re.fullmatch(r"\[.*\]_", text) else text.strip("`_|"))
    elif isinstance(node, nodes.title_reference) and PROOFREADING.get():
        with prose.marks.around(Mark.CODE):  # which is what authors mean by single backquotes
            prose.add(node.astext())
    elif isinstance(node, nodes.comment):
        for levels in node.attributes.get("index_entries", ()):
            prose.marks.add_index_entry(levels)
    elif isinstance(node, nodes.Element) and not isinstance(node, _NOT_TEXT):
        with prose.marks.around(node.get("mark") or _MARKED_BY.get(type(node))):
            for child in node.children:
                _add(prose, child)
        if isinstance(node, nodes.line):
            prose.break_line()
        elif not isinstance(node, nodes.Inline):
            prose.end_paragraph()
