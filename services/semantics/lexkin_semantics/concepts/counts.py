"""How often the corpus has a concept. `wind turbine` adds nothing to its other name `turbine`."""

from collections.abc import Callable

from lexkin_semantics.concepts.labels import Group
from lexkin_semantics.concepts.layout import Layout, Node
from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.vocabulary.usage import Used


def count_of(
    entries: Entries,
    layout: Layout,
    node: Node,
    count: Callable[[EntryRow], int],
    used: Used | None = None,
) -> int:
    """`count` and `used` may be those of a subcorpus."""
    parts = [(entries.base(entry), count(entry)) for entry in layout.entries(node)]
    if not isinstance(node, Group):
        used = layout.stated.found.of(node) if used is None else used
        parts += used.loose_of(name.text for name in layout.stated.names(node)).items()
    words = [(_words(text), times) for text, times in parts if times]
    return sum(times for own, times in words if not any(o in own != o for o, _ in words))


def _words(text: str) -> str:
    """With a space around each, and without the ending of a plural."""
    return " ".join(["", *(word.removesuffix("s") for word in text.lower().split()), ""])
