"""RTF. A first pass takes out what is hidden or deleted, and moves the notes to the end."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from striprtf.striprtf import rtf_to_text, specialchars

from lexkin.inputs.prose import Prose
from lexkin.inputs.records import MAX_DEPTH, NESTING_LIMIT, Problem, Record, Unreadable
from lexkin.inputs.sources import Source

_TOKEN = re.compile(
    r"(?:\\\*\s*)?\\([a-zA-Z]+)(-?\d{1,10})? ?|\\'[0-9a-fA-F]{2}|\\.|[{}]|[^\\{}]+", re.S
)
_LEFT_OUT = {"pict", "fldinst", "objdata", "annotation", "listtext", "pntext", "nonshppict"}
_ELSEWHERE = {"footnote": "notes", "shptxt": "notes", "title": "title", "author": "author"}
_AS_PARAGRAPH = {"cell", "nestcell", "row"}
_CREATED = re.compile(r"\\creatim\s*\\yr(\d{4})\s*\\mo(\d\d?)\s*\\dy(\d\d?)")


@dataclass(frozen=True)
class _Group:
    place: str = "body"
    hidden: bool = False
    deleted: bool = False


def records(source: Source) -> Iterator[Record]:
    markup = source.stream.whole().decode("latin-1")
    places = _sorted_out(markup)
    page = re.search(r"\\ansicpg\d+", markup)
    opening = rf"{{\rtf1{page[0] if page else ''} "
    body, prose = places.pop("body").rstrip().removesuffix("}"), Prose()
    for line in _decoded(rf"{body}\par {places.pop('notes')}}}").split("\n"):
        prose.add(line.replace("\u2028", " "))
        prose.end_paragraph()
    fields = {name: _decoded(f"{opening}{source_text}}}") for name, source_text in places.items()}
    if (created := _CREATED.search(markup)) and int(created[1]):
        fields["date"] = f"{created[1]}-{created[2]:0>2}-{created[3]:0>2}"
    yield prose.document(fields)


def _sorted_out(markup: str) -> dict[str, str]:
    """The markup of the body, of the notes, of the title and of the author."""
    places: dict[str, list[str]] = {name: [] for name in ("body", "", *_ELSEWHERE.values())}
    groups, at = [_Group()], 0
    while groups and (found := _TOKEN.match(markup, at)):
        token, word, is_on, group, at = found[0], found[1], found[2] != "0", groups[-1], found.end()
        if token == "{":
            if len(groups) > MAX_DEPTH:
                raise Unreadable(Problem.TOO_LARGE, NESTING_LIMIT)
            groups.append(group)
        elif token == "}":
            if len(groups) > 1 and groups.pop().place != groups[-1].place:
                places[group.place].append(r"\par }")
                group = groups[-1]
        elif word == "bin":
            at, token = at + max(int(found[2] or 0), 0), ""
        elif group.place and (word in _LEFT_OUT or word in _ELSEWHERE):
            is_seen = not (group.hidden or group.deleted)
            groups[-1] = group = _Group(_ELSEWHERE.get(word, "") if is_seen else "")
            token = "{" if len(groups) > 1 and group.place != groups[-2].place else ""
        elif word == "plain":
            groups[-1] = _Group(group.place)
        elif word in ("v", "deleted"):
            groups[-1] = (
                replace(group, hidden=is_on) if word == "v" else replace(group, deleted=is_on)
            )
        elif word in _AS_PARAGRAPH or word == "line":
            token = r"\par " if word != "line" else " "
        elif (group.hidden or group.deleted) and (not word or word in ("u", *specialchars)):
            token = r"\par " if word == "par" and not group.deleted else ""
        elif not word and not token.isascii():  # bytes of the code page, which should be escaped
            token = re.sub(r"[\x80-\xff]", lambda byte: rf"\'{ord(byte[0]):x}", token)
        places[group.place].append(f"{token} " if word and token[-1:].isalnum() else token)
    return {name: "".join(tokens) for name, tokens in places.items() if name}


def _decoded(markup: str) -> str:
    text: str = rtf_to_text(markup, errors="replace")
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
