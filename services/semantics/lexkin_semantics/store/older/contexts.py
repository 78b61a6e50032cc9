"""Up to format 3, a space's strongest contexts are plain arrays."""

from pathlib import Path

import numpy as np


def plain_contexts(folder: Path, name: str) -> list[np.ndarray]:
    """The contexts, their counts and their weights; or nothing if they are stored in blocks."""
    paths = [folder / f"{name}-{part}.npy" for part in ("contexts", "counts", "weights")]
    return [np.asarray(np.load(path, "r")) for path in paths if paths[0].exists()]
