"""Word sense evaluation sets, in the XML of Raganato, Camacho-Collados and Navigli (2017)."""

import re
from pathlib import Path

from lxml import etree

from lexkin_semantics.disambiguation.targets import Marked
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.plain_forms import clean


def is_sense_file(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(8192).replace(b"\0", b"")
    return bool(re.search(rb"<corpus[\s>]", start) and re.search(rb"<(wf|instance)\s", start))


def read_sense_file(path: Path) -> list[list[list[Marked]]]:
    """Documents of sentences of words."""
    try:
        root = etree.fromstring(path.read_bytes(), etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}") from error

    def marked(element: etree._Element) -> Marked:
        given = [element.get(name, "") for name in ("lemma", "pos", "id")]
        if element.tag == "instance" and not (
            all(given) and given[2].isprintable() and " " not in given[2]
        ):
            raise InputError(
                f"{path}, line {element.sourceline}: an instance needs id, lemma and pos"
            )
        form = clean(element.text or "").strip() or "_"
        return Marked(form, given[0], given[1], given[2] if element.tag == "instance" else "")

    return [
        [
            words
            for s in text.iter("sentence")
            if (words := [*map(marked, s.iter("wf", "instance"))])
        ]
        for text in root.findall("text") or [root]
    ]
