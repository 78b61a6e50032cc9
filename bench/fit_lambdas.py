"""Fit the λ of each association feature on dev data: python bench/fit_lambdas.py WEIGHTS

WEIGHTS is a workspace's `runs/*/weights-*` folder. The result goes into `association.py`.
"""

import json
import sys
from pathlib import Path

from feedback import TREEBANKS, Gold  # isort: skip (it limits NumPy's threads)

import numpy as np
from scipy.optimize import minimize

from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.decoding.chart import decode
from lexkin_parser.feedback.association import LAMBDAS, features
from lexkin_shared.arrays.columns import Floats
from lexkin_shared.payloads.weights import Weights
from lexkin_shared.settings.model import Model

PENALTY = 30.0  # on the squares of the λs
SHRINK = 0.5  # on both dev sets, half the likeliest λs gain as much, and spoil fewer heads
WRONG = 5.0  # the cost of a wrong head in the gold trees' sum: pruning loses some right ones


def fit(sets: list[tuple[Gold, Floats]]) -> Floats:
    """Column 0 of each matrix is the score without associations, whose weight is fitted too."""

    def loss(weights: Floats) -> tuple[float, Floats]:
        total, slope = PENALTY * weights[1:] @ weights[1:], 2 * PENALTY * np.append(0, weights[1:])
        for gold, matrix in sets:
            free, right = (
                decode(gold.forest, matrix @ weights - cost * ~gold.right) for cost in (0, WRONG)
            )
            total += free.log_total.sum() - right.log_total.sum()
            slope += matrix.T @ (free.posterior - right.posterior)
        return total / 1000, slope / 1000

    best = minimize(
        loss,
        np.append(1, np.zeros(len(LAMBDAS))),
        jac=True,
        method="L-BFGS-B",
        options={"maxiter": 25},
    ).x
    return np.asarray(best / best[0])


if __name__ == "__main__":
    pipeline, weights, sets = Pipeline(Model.open()), Weights.open(Path(sys.argv[1])), {}
    rescorer = pipeline.parser.rescorer
    for name, treebank in TREEBANKS.items():
        gold = Gold.load(pipeline, treebank)
        found = features(
            gold.forest, rescorer.lexemes(gold.forest), np.arange(len(gold.right)), weights, None
        )
        scores = rescorer.scores(gold.forest, weights)
        sets[name] = (
            gold,
            np.column_stack([scores.total - scores.association, *map(found.__getitem__, LAMBDAS)]),
        )
    fitted = fit([sets["GUM"], sets["EWT"]])
    fitted[1:] = SHRINK * fitted[1:].round(2)
    print(json.dumps(dict(zip(LAMBDAS, fitted[1:], strict=True))))
    for name, (gold, matrix) in sets.items():
        before = gold.attached(rescorer.scores(gold.forest).total)
        print(name, *gold.compared(before, gold.attached(matrix @ fitted)))
