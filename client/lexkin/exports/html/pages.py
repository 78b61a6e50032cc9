"""The pages of a glossary. They need no server, and only the search needs JavaScript."""

import hashlib
import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import NamedTuple
from urllib.parse import unquote

from jinja2 import Environment, PackageLoader, StrictUndefined

from lexkin.exports.handing_over import PARTS_OF_SPEECH
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.concepts.tree import tree
from lexkin_semantics.results import Concept

SEARCHED_LENGTH = 240  # of a definition's characters, which every reader who searches must load
_SIGNS = "#"  # the letter of the names that begin with no letter of an alphabet
_LONGEST_STEM = 48


class Name(NamedTuple):
    """A line of the index."""

    text: str
    concept: Concept


def pages(glossary: Glossary) -> Iterator[tuple[str, str]]:
    """Each file's relative name, and its text."""
    by_id, letters = {concept.id: concept for concept in glossary.concepts}, _letters(glossary)
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.globals |= {
        "glossary": glossary,
        "title": _title(glossary),
        "by_id": by_id,
        "letters": {letter: _letter_page(letter) for letter in letters},
        "parts": PARTS_OF_SPEECH,
        "page_of": cache(concept_page),
        "anchor_of": _stem,
        "tree": tree,
    }
    topics = glossary.topics
    if unplaced := [concept for concept in glossary.concepts if not concept.topic]:
        topics[""] = unplaced
    yield "index.html", templates.get_template("topics.html").render(root="", topics=topics)
    for letter, names in letters.items():
        page = templates.get_template("letter.html").render(root="../", letter=letter, names=names)
        yield _letter_page(letter), page
    template = templates.get_template("concept.html")
    for concept in glossary.concepts:
        page = template.render(root="../", concept=concept, trail=_trail(concept, by_id))
        yield concept_page(concept.id), page
    yield "names.js", _searched(glossary)
    for file in files(__package__).joinpath("static").iterdir():
        yield file.name, file.read_text(encoding="utf-8")


def _title(glossary: Glossary) -> str:
    says_what_it_is = re.search("glossary|thesaurus", glossary.title, re.IGNORECASE)
    return glossary.title if says_what_it_is else f"{glossary.title} glossary"


def concept_page(id_: str) -> str:
    """Permanent, as the id is."""
    return f"concepts/{_stem(unquote(id_).partition(':')[0], id_)}.html"


def _stem(text: str, identity: str | None = None) -> str:
    """Readable, safe on any file system, and different even where only capitals differ."""
    words = "-".join(re.findall(r"[a-z0-9]+", _folded(text)))[:_LONGEST_STEM]
    digest = hashlib.sha256((identity or text).encode()).hexdigest()[:12]
    return f"{words}-{digest}".lstrip("-")


def _folded(text: str) -> str:
    """In lower case and without accents."""
    return "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    ).lower()


def _letters(glossary: Glossary) -> dict[str, list[Name]]:
    """Every name under its first letter, in alphabetical order."""

    def order(name: Name) -> tuple[list[str], str]:
        return re.findall(r"[^\W_]+", _folded(name.text)), name.text

    names = (Name(label.text, concept) for concept in glossary.concepts for label in concept.labels)
    letters = defaultdict(list)
    for name in sorted(names, key=order):
        first = "".join(order(name)[0])[:1]
        letters[first.upper()[0] if first.islower() else _SIGNS].append(name)
    return dict(sorted(letters.items(), key=lambda item: (item[0] == _SIGNS, item[0])))


def _letter_page(letter: str) -> str:
    if letter == _SIGNS:
        return "letters/other.html"
    return f"letters/{letter.lower() if letter.isascii() else f'u{ord(letter):04x}'}.html"


def _trail(concept: Concept, by_id: dict[str, Concept]) -> list[Concept]:
    """The way down to it through first parents, without itself."""
    trail = []
    while concept.broader:
        trail.append(concept := by_id[concept.broader[0]])
    return trail[::-1]


def _searched(glossary: Glossary) -> str:
    """A script, since a page that is opened as a file may load no other kind of data."""

    def row(concept: Concept) -> str:
        definition = concept.definition.text if concept.definition else ""
        if len(definition) > SEARCHED_LENGTH:
            definition = definition[:SEARCHED_LENGTH].rsplit(" ", 1)[0] + " …"
        names = [label.text for label in concept.labels]
        forms = {form.lower() for label in concept.labels for form in label.forms}
        inflected = sorted(forms - {name.lower() for name in names})
        fields = [concept_page(concept.id), names, inflected, definition]
        return json.dumps(fields, separators=(",", ":")).replace("<", r"\u003c")

    return "window.glossaryNames = [\n" + ",\n".join(map(row, glossary.concepts)) + "\n];\n"
