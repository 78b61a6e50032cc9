"""Fit a log-linear classifier whose examples each have the same number of features."""

import numpy as np

from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.arrays.kernels import kernel

RATE, DROPOUT = 0.15, 0.25


@kernel
def fit(weights: Floats, rows: Ints, right: Ints, epochs: int) -> None:
    """AdaGrad, in place, with some features hidden at each step. Feature 0 is always hidden."""
    np.random.seed(0)
    squares, classes = np.full(weights.shape, 0.01), weights.shape[1]
    shown, scores = np.zeros(rows.shape[1], np.bool_), np.zeros(classes)
    for _ in range(epochs):
        for example in np.random.permutation(len(rows)):
            scores[:] = 0
            for at, feature in enumerate(rows[example]):
                shown[at] = feature > 0 and np.random.random() >= DROPOUT
                for label in range(classes if shown[at] else 0):
                    scores[label] += weights[feature, label]
            errors = np.exp(scores - scores.max())
            errors /= errors.sum()
            errors[right[example]] -= 1
            for at, feature in enumerate(rows[example]):
                for label in range(classes if shown[at] else 0):
                    squares[feature, label] += errors[label] ** 2
                    weights[feature, label] -= (
                        RATE * errors[label] / np.sqrt(squares[feature, label])
                    )
