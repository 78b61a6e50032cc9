"""Add to a TBX entry and take from it, in the order that the standard asks for."""

from lxml import etree

from lexkin.inputs.xml_trees import Element

_LAST = ("langSet", "tig", "ntig")  # after all else that their parent has


def typed(tag: str, type_: str, text: str) -> Element:
    element = etree.Element(tag, type=type_)
    element.text = text
    return element


def add_before_terms(parent: Element, element: Element) -> None:
    if (first := next(parent.iterchildren(*_LAST), None)) is None:
        parent.append(element)
    else:
        first.addprevious(element)


def remove(element: Element) -> None:
    """With the group that it heads."""
    parent = element.getparent()
    if parent.tag == f"{element.tag}Grp":
        element, parent = parent, parent.getparent()
    parent.remove(element)
