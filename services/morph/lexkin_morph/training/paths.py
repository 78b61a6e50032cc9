"""Small transducers, and the ways to put them together. Only training needs this."""

from collections.abc import Iterable
from itertools import zip_longest

from lexkin_morph.lookup.symbols import CLOSE, FOREIGN, OPEN, Shape
from lexkin_shared.linguistics.xfst import Transducer, any_of, load_hfst, path_union

EPSILON = "@_EPSILON_SYMBOL_@"
RESERVED = {OPEN, CLOSE, FOREIGN, "^", "\0"}

# The cost of writing a known word in a shape, by the shape of its lemma.
CASE_COSTS = {
    Shape.LOWER: {Shape.LOWER: 0.0, Shape.TITLE: 1.0, Shape.UPPER: 1.0},
    Shape.TITLE: {Shape.LOWER: 3.0, Shape.TITLE: 0.0, Shape.UPPER: 1.0},
    Shape.UPPER: {Shape.LOWER: 3.0, Shape.TITLE: 2.0, Shape.UPPER: 0.0},
}

Pairs = tuple[tuple[str, str], ...]


def pairs(upper: Iterable[str], lower: Iterable[str]) -> Pairs:
    return tuple(zip_longest(upper, lower, fillvalue=EPSILON))


def shapes(costs: dict[Shape, float]) -> Transducer:
    """The symbol for a form's shape, which ends its lower side."""
    return path_union([(((EPSILON, kind.value),), cost) for kind, cost in costs.items()])


def repeated(symbols: list[str], at_least: int = 1) -> Transducer:
    transducer = any_of(symbols)
    transducer.repeat_n_plus(at_least)
    transducer.minimize()
    return transducer


def either(*parts: Transducer) -> Transducer:
    """The union as it is. Minimising would copy a guesser's loop into every other state."""
    union = load_hfst().empty_fst()
    for part in parts:
        union.disjunct(part)
    return union


def merged(*parts: Transducer) -> Transducer:
    union = either(*parts)
    union.minimize()
    return union
