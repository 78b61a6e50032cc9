"""Concepts made by hand, for tests that need no corpus."""

from lexkin_semantics.results import Concept, Example, Label


def sentence(text, document="guide.md"):
    return Example(document, text, 0, len(text), 0, len(text.split()[0]), None, None, "0-0")


def concept(label, *others, **fields):
    """Its id is its label, unless it is given one."""
    labels = [Label(label, "en", "preferred", "name", 1, [label])]
    labels += [Label(text, "en", "admitted", "synonym", 1, [text]) for text in others]
    links = {key: fields.get(key, []) for key in ("broader", "narrower", "related", "opposites")}
    usual = {
        "id": label,
        "upos": "NOUN",
        "count": 1,
        "score": 0.0,
        "category": "term",
        "status": "proposed",
        "definition": None,
        "example": None,
        "topic": None,
        "linked": {id_: id_ for ids in links.values() for id_ in ids},
    }
    return Concept(label=label, labels=labels, **usual | links | fields)
