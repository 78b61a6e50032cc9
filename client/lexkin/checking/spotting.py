"""The stretches of a text that have a name's letters. Only their sentences need parsing."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from typing import Generic, TypeVar

from lexkin_semantics.lookup.label_patterns import Pattern
from lexkin_shared.linguistics.plain_forms import INVISIBLE

_Name = TypeVar("_Name")

_WORD = re.compile(rf"[^\W_]++(?:[{INVISIBLE}\u0300-\u036f]++[^\W_]*+)*+")
# A name goes on across one line's end, but not into the next item of a list.
_NEXT_WORD = re.compile(
    rf"(?:[^\w\s]{{0,3}}+[^\S\n]*+\n[^\S\n]*+|(?:[^\w\s]{{0,3}}+[^\S\n]*+){{1,2}})({_WORD.pattern})"
)
_SIGNS = re.compile(r"[\W_]+")


def letters_of(text: str) -> str:
    return _SIGNS.sub("", text)


class Spotter(Generic[_Name]):
    def __init__(
        self, names: Iterable[tuple[Pattern, _Name]], bases: Callable[[str], Iterable[str]]
    ) -> None:
        """`bases` gives a word and all that it may be a form of, in lower case."""
        self._bases = bases
        self._named: dict[str, list[tuple[Pattern, _Name]]] = {}
        for pattern, name in names:
            for key in filter(None, set(map(letters_of, pattern.keys))):
                self._named.setdefault(key, []).append((pattern, name))
        self._keys = sorted(self._named)

    def spots(self, text: str) -> Iterator[tuple[int, int, _Name]]:
        """The start and the end of each stretch, in order of their starts, and the name."""
        opening: dict[str, list[str]] = {}
        for word in _WORD.finditer(text):
            if (spelt := opening.get(word[0])) is None:
                spelt = opening[word[0]] = self._continued([""], word[0])
            end = word.end()
            while spelt:
                fitting = {id(pair): pair for key in spelt for pair in self._named.get(key, ())}
                for pattern, name in fitting.values():
                    yield *_with_signs(text, word.start(), end, pattern.text), name
                if not (following := _NEXT_WORD.match(text, end)):
                    break
                spelt, end = self._continued(spelt, following[1]), following.end()

    def _continued(self, spelt: list[str], word: str) -> list[str]:
        """Those starts of names that go on with the word."""
        longer = {start + letters_of(base) for start in spelt for base in self._bases(word)}
        return sorted(filter(self._starts_a_name, longer.difference(spelt)))

    def _starts_a_name(self, letters: str) -> bool:
        at = bisect_left(self._keys, letters)
        return at < len(self._keys) and self._keys[at].startswith(letters)


def _with_signs(text: str, start: int, end: int, name: str) -> tuple[int, int]:
    """Widened by the signs at the name's ends, as in `.NET`, `C++` and `e.g.`."""
    before, after = re.split(r"[^\W_](?:.*[^\W_])?", name, maxsplit=1)
    return (
        start - len(before) * text.endswith(before, 0, start),
        end + len(after) * text.startswith(after, end),
    )
