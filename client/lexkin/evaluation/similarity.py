"""Compare a corpus's similarities with human ratings."""

import re
from pathlib import Path

import numpy as np

from lexkin.inputs.lists.word_lists import read_rows
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.results import Agreement
from lexkin_shared.arrays.columns import Floats
from lexkin_shared.errors import InputError

RESAMPLES = 1000


def read_pairs(path: Path) -> list[tuple[str, str, str, float]]:
    """Rows of two words, perhaps a part of speech, and a rating. A header is optional."""
    rows = [
        (n, row if len(row) > 1 else re.split(r" *[,; ] *", row[0])) for n, row in read_rows(path)
    ]
    header = [cell.lower() for cell in rows[0][1]] if rows else []
    named = {"word1", "word2", "score"} <= set(header)
    pairs = []
    for number, row in rows[named:]:
        cells = dict(
            zip(
                header
                if named
                else ["word1", "word2", *(["pos"] if len(row) > 3 else []), "score"],
                row,
                strict=False,
            )
        )
        try:
            pairs.append(
                (
                    cells["word1"],
                    cells["word2"],
                    cells.get("pos", "_"),
                    float(cells["score"].replace(",", ".")),
                )
            )
        except (KeyError, ValueError):
            if number != rows[0][0]:
                raise InputError(
                    f"{path}, line {number}: expected two words and a rating"
                ) from None
    if len(pairs) < 3:
        raise InputError(f"{path} needs at least three rated pairs")
    return pairs


def agreement(corpus: Corpus, path: Path, related: bool) -> Agreement:
    """How well a corpus's similarities agree with the ratings in a file."""
    space = corpus.vectors.space(related)
    words = space.placed()
    return rated_agreement(corpus.words.keys.take(words).to_pylist(), space.vector(words), path)


def rated_agreement(keys: list[str], vectors: Floats, path: Path) -> Agreement:
    """`agreement` for any unit vectors. Their keys come most frequent first."""
    pairs, ids = read_pairs(path), dict[str, int]()
    for number, key in enumerate(keys):
        ids.setdefault(key.lower(), number)
        ids.setdefault(key.lower().rpartition("|")[0], number)
    cosines = np.full(len(pairs), np.nan)
    for index, (first, second, upos, _) in enumerate(pairs):
        a, b = (
            ids.get(f"{word}|{upos}".lower(), ids.get(word.lower())) for word in (first, second)
        )
        if a is not None and b is not None:
            cosines[index] = vectors[a] @ vectors[b]
    covered = ~np.isnan(cosines)
    if covered.sum() < 3:
        raise InputError(f"the corpus has vectors for only {covered.sum()} of the pairs in {path}")
    cosines[~covered] = np.median(cosines[covered])
    ratings = np.array([pair[3] for pair in pairs])
    draws = np.random.default_rng(0).integers(len(pairs), size=(RESAMPLES, len(pairs)))
    low, high = np.percentile(_rho(cosines[draws], ratings[draws]), [2.5, 97.5])
    figures = (covered.mean(), _rho(cosines, ratings), low, high)
    return Agreement(len(pairs), *(round(float(figure), 4) for figure in figures))


def _rho(first: Floats, second: Floats) -> Floats:
    """Spearman's rank correlation, along the last axis."""
    from scipy.stats import rankdata

    a, b = (rankdata(values, axis=-1) - (first.shape[-1] + 1) / 2 for values in (first, second))
    return np.asarray(
        (a * b).sum(axis=-1) / (np.sqrt((a * a).sum(axis=-1) * (b * b).sum(axis=-1)) + 1e-12)
    )
