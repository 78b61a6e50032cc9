"""Fit the speller's weights, and print them: python bench/fit_speller.py

Slips come from EWT train and dev. Words to leave alone come from there too, and from a stretch of
each raw file that neither the speller's counts nor bench/spelling.py use.
"""

import gzip
import json
from collections.abc import Iterator

import numpy as np
from scipy.optimize import minimize
from setting import DATA
from spelling import meant

from lexkin.inprocess.pipeline import Pipeline
from lexkin_morph.lookup.speller import Speller
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.chart import Texts, TokenChart
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import read_treebank

STAGES, SPELLER = Pipeline(Model.open()), Speller(Model.open())


def charts() -> Iterator[tuple[TokenChart, list[str]]]:
    for part in ("train", "dev"):
        treebank = read_treebank(DATA / "ud" / f"en_ewt-ud-{part}.conllu")
        for batch in packed(treebank, lambda sentence: len(sentence.text)):
            yield (
                STAGES.tokenizer.keep_words(batch),
                [meant(t.words[0]) for s in batch for t in s.tokens],
            )
    for path in sorted((DATA / "raw").glob("*.jsonl.gz")):
        with gzip.open(path, "rt") as lines:
            texts = [json.loads(line)["text"] for line in lines]
        for batch in packed(texts[len(texts) * 90 // 100 : len(texts) * 93 // 100], len):
            chart = STAGES.tokenizer.tokenize(Texts.of("\n\n".join(batch)))
            yield chart, [""] * len(chart.edge_form)


if __name__ == "__main__":
    rows, token, right = [], [], []
    for chart, answers in charts():
        is_guess = [all(STAGES.analyser.entry(form).guessed) for form in chart.forms]
        for edge, options in SPELLER.evidence(chart, is_guess):
            token += [token[-1] + 1 if token else 0] * len(options)
            right += [word == answers[edge] for word in options]
            rows += options.values()
    names = sorted({name for row in rows for name in row})
    features = np.array([[row.get(name, 0) for name in names] for row in rows], float)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = np.exp(features @ weights)
        totals = 1 + np.bincount(token, odds)
        value = np.log(totals).sum() - np.log(odds[right]).sum() + 0.1 * weights @ weights
        return value, features.T @ (odds / totals[token] - right) + 0.2 * weights

    best = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
    print(f"# {sum(right)} slips among {token[-1] + 1} words")
    print(json.dumps(dict(zip(names, best.round(2).tolist(), strict=True)), indent=4))
