"""A batch's text, open for reading single sentences. A piece is decoded when it is asked for."""

from functools import lru_cache
from pathlib import Path

from pyarrow import compute

from lexkin_semantics.store.storage import read_table
from lexkin_shared.arrays.columns import offsets_of
from lexkin_shared.payloads.chart import PIECE_BREAK

CACHED = 512  # batches, which hold about 30 million words


class StoredText:
    """Its columns are by piece, as in `Texts`."""

    def __init__(self, path: Path) -> None:
        table = read_table(path, ["id", "text", "offset"])
        self.ids: list[str] = table["id"].to_pylist()
        self.offsets: list[int] = table["offset"].to_pylist()
        self._texts, self._last = table["text"], (-1, "")
        self.starts = offsets_of(compute.utf8_length(self._texts).to_numpy() + len(PIECE_BREAK))

    def piece_at(self, place: int) -> int:
        """The piece that holds an offset into the batch's joined text."""
        return int(self.starts.searchsorted(place, "right")) - 1

    def of(self, piece: int) -> str:
        if (last := self._last)[0] != piece:
            last = self._last = piece, self._texts[piece].as_py()
        return last[1]


stored_text = lru_cache(CACHED)(StoredText)
