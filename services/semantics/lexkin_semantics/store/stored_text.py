"""A batch's text, open for reading single sentences. A piece is decoded when it is asked for."""

from functools import lru_cache
from pathlib import Path

import numpy as np
from pyarrow import compute

from lexkin_semantics.store.storage import read_table
from lexkin_shared.arrays.columns import Ints, offsets_of
from lexkin_shared.payloads.chart import PIECE_BREAK

CACHED = 512  # batches, which hold about 30 million words


class StoredText:
    """Its columns are by piece, as in `Texts`."""

    def __init__(self, path: Path) -> None:
        table = read_table(path, ["id", "text", "offset"])
        self.ids: list[str] = table["id"].to_pylist()
        self.offsets: list[int] = table["offset"].to_pylist()
        self._texts, self._last = table["text"], (-1, "")
        sizes = compute.utf8_length(self._texts).to_numpy() + len(PIECE_BREAK)
        self.starts = offsets_of(sizes)[:-1]

    def piece_at(self, places: Ints | int) -> Ints:
        """The piece that holds each of these offsets into the batch's joined text."""
        return np.asarray(self.starts.searchsorted(places, "right") - 1)

    def of(self, piece: int) -> str:
        if (last := self._last)[0] != piece:
            last = self._last = piece, self._texts[piece].as_py()
        return last[1]


stored_text = lru_cache(CACHED)(StoredText)
