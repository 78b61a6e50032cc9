"""Fit the weights of a sense's evidence on SemEval-2007: python bench/fit_senses.py"""

import json

import numpy as np
from scipy.optimize import minimize
from senses import keys
from setting import DATA

from lexkin.inprocess.pipeline import Pipeline
from lexkin.inputs.lists.sense_files import read_sense_file
from lexkin_semantics.disambiguation.disambiguator import Disambiguator
from lexkin_semantics.disambiguation.wordnet import WordNet
from lexkin_shared.settings.model import Model

# The set is small, so the weights are drawn towards these. It has next to no names, so it
# cannot show what a capital means.
PRIOR = {"frequency": 0.6, "rank": 0.4, "wrong case": -2.0}
STIFFNESS = 2.0

if __name__ == "__main__":
    gold = keys(DATA / "wsd" / "semeval2007.gold.key.txt")
    chooser = Disambiguator(Pipeline(Model.open()), WordNet())
    rows, instance, right = [], [], []
    for document in read_sense_file(DATA / "wsd" / "semeval2007.data.xml"):
        targets, ids = chooser.marked_targets(document)
        found = (row for evidence in chooser.evidence(targets) for row in evidence.features)
        for target, name in zip(targets, ids, strict=True):
            by_sense = [next(found) for _ in target.senses]
            if name:
                instance += [instance[-1] + 1 if instance else 0] * len(by_sense)
                right += [sense.key in gold[name] for sense in target.senses]
                rows += by_sense
    names = sorted({name for row in rows for name in row})
    features = np.array([[row.get(name, 0) for name in names] for row in rows], float)
    prior = np.array([PRIOR.get(name, 0) for name in names])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds, drift = np.exp(features @ weights), weights - prior
        every, good = np.bincount(instance, odds), np.bincount(instance, odds * right)
        errors = odds / every[instance] - odds * right / good[instance]
        value = np.log(every / good).sum() + STIFFNESS * drift @ drift
        return value, features.T @ errors + 2 * STIFFNESS * drift

    best = minimize(loss, prior, jac=True, method="L-BFGS-B").x
    print(json.dumps(dict(zip(names, best.round(2).tolist(), strict=True)), indent=4))
