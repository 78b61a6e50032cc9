"""TBX of 2019, in either of its styles, as TBX of 2008: the edition that lexkin writes."""

from lxml import etree

from lexkin.inputs.xml_trees import Element, name_of

_RENAMED = {
    "tbx": "martif",
    "tbxHeader": "martifHeader",
    "conceptEntry": "termEntry",
    "langSec": "langSet",
    "termSec": "tig",
    "termCompSec": "termCompList",
    "refObjectSec": "refObjectList",
}
# In the style DCT, a data category is an element of its own, which DCA writes as the type of these.
_HOLDERS = {
    category: holder
    for holder, categories in {
        "descrip": "definition context subjectField example explanation",
        "admin": "source customerSubset projectSubset",
        "transac": "transactionType",
        "transacNote": "responsibility",
        "ref": "crossReference see",
        "xref": "externalCrossReference xGraphic xAudio xVideo",
    }.items()
    for category in categories.split()
}


def make_2008(root: Element) -> None:
    """Afterwards no element has a namespace."""
    if root.tag == "martif" and not root.nsmap:
        return
    core = root.tag.rpartition("}")[0]
    for element in root.iter(etree.Element):
        name = name_of(element)
        if element.tag.rpartition("}")[0] in (core, "") and name not in _HOLDERS:
            element.tag = _RENAMED.get(name, name)
        else:
            element.tag = element.attrib.pop("metaType", None) or _holder(name, element.getparent())
            element.set("type", name)
    etree.cleanup_namespaces(root)
    for term in root.xpath("//tig[termNoteGrp or termCompList]"):
        _nest(term)


def _holder(category: str, parent: Element) -> str:
    if category in _HOLDERS:
        return _HOLDERS[category]
    if parent.tag.endswith("Grp") and parent.find(parent.tag[:-3]) is None:
        return str(parent.tag[:-3])
    if parent.tag in ("tig", "termNoteGrp"):
        return "termNote"
    return "item" if parent.tag == "refObject" else "descrip"


def _nest(term: Element) -> None:
    """Only an `ntig` may have these parts."""
    group = etree.Element("termGrp")
    group.extend(term.xpath("term | termNote | termNoteGrp | termCompList"))
    term.tag = "ntig"
    term.insert(0, group)
