"""A chart's spans as a transformer's subwords."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from lexkin_parser.network.vocabulary import spacings
from lexkin_shared.arrays.columns import Ints, offsets_of
from lexkin_shared.linguistics.plain_forms import plain
from lexkin_shared.payloads.chart import TokenChart

WINDOW = 500  # subwords that the transformer reads at once; a longer span is read in parts
LONGEST_ATOM = 32  # characters; the rest of an address or a hash tells nothing


@dataclass(frozen=True)
class SpanSubwords:
    ids: Ints  # window after window, each between the transformer's own two marks
    window_sizes: Ints
    atom_subword: Ints  # by atom: its first subword, as an index into `ids`

    @classmethod
    def none(cls) -> "SpanSubwords":
        return cls(*np.zeros((3, 0), np.int32))

    @classmethod
    def joined(cls, spans: "list[SpanSubwords]") -> "SpanSubwords":
        starts = offsets_of([len(span.ids) for span in spans])
        return cls(
            ids=np.concatenate([span.ids for span in spans]),
            window_sizes=np.concatenate([span.window_sizes for span in spans]),
            atom_subword=np.concatenate(
                [span.atom_subword + start for span, start in zip(spans, starts, strict=False)]
            ),
        )

    def padded(self) -> dict[str, Ints]:
        """The transformer's inputs: `ids` and `mask` by window, and each atom's place in them."""
        mask = np.arange(self.window_sizes.max()) < self.window_sizes[:, None]
        ids = np.zeros(mask.shape, np.int64)
        ids[mask] = self.ids
        return {
            "ids": ids,
            "mask": mask.astype(np.int64),
            "picked": np.flatnonzero(mask)[self.atom_subword],
        }


class SubwordTokenizer:
    def __init__(self, path: Path) -> None:
        from tokenizers import Tokenizer

        self._tokenizer = Tokenizer.from_file(str(path))
        self._tokenizer.no_padding()
        self._tokenizer.no_truncation()
        self._opening, *_, self._closing = self._tokenizer.encode("a").ids

    def spans(self, tokens: TokenChart) -> Iterator[SpanSubwords]:
        """The subwords of each span in turn."""
        forms = [plain(form)[:LONGEST_ATOM] for form in tokens.forms]
        spaced = (spacings(tokens) >> 1).tolist()
        written = [
            f" {forms[form]}" if space else forms[form]
            for space, form in zip(spaced, tokens.atom_form.tolist(), strict=True)
        ]
        for start, stop in pairwise(tokens.spans.tolist()):
            yield self._of_atoms(written[start:stop])

    def _of_atoms(self, atoms: list[str]) -> SpanSubwords:
        found = self._tokenizer.encode("".join(atoms), add_special_tokens=False)
        ids = np.array(found.ids or [self._closing], np.int32)
        starts = offsets_of([len(atom) for atom in atoms])[:-1] + [
            atom[:1] == " " for atom in atoms
        ]
        first = np.searchsorted([end for _, end in found.offsets], starts, "right").clip(
            max=len(ids) - 1
        )
        windows = np.array_split(ids, -(-len(ids) // WINDOW))
        sizes = np.array([len(window) for window in windows], np.int32)
        marks_before = 2 * np.searchsorted(np.cumsum(sizes), first, "right") + 1
        return SpanSubwords(
            ids=np.concatenate([[self._opening, *window, self._closing] for window in windows]),
            window_sizes=sizes + 2,
            atom_subword=first + marks_before,
        )
