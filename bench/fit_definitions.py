"""Fit the weights of definitions: python bench/fit_definitions.py ECONOMICS ASTRONOMY POSTGRES

Those are the workspaces of `thesauri/`, the last one made of `source.tar.gz`. The weights go into
the bundled model. It prints how each corpus fares under weights that were fitted on the other two.
"""

import argparse
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from defining_sentences import (
    Sentence,
    book_definitions,
    is_same,
    key,
    labels,
    scratch_edition,
    sentences_of,
)
from scipy.optimize import minimize
from scipy.special import expit
from setting import table

from lexkin_semantics.definitions.mining import MIN_ODDS
from lexkin_semantics.definitions.standing import COMMONNESS
from lexkin_semantics.definitions.table import COMMON_ENTRY, FLOOR, NAMESAKE, SENTENCE_ODDS
from lexkin_semantics.definitions.weights import CORPUS, FILE, SENTENCE
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.language import Language
from lexkin_shared.settings.model import Model

BOOKS, MANUAL = ("economics", "astronomy"), "postgres"
STIFFNESS = 1.0  # holds a weight to its prior
CHOICE = 0.1  # what it counts to choose the book's own sentence, beside one label
OF_THE_BOOK = 0.5  # the same for its verdict, which comes with no counter-examples
# Where a weight starts, if not at 0. They are set by judgement, since the three corpora have few
# examples of most ways, and no contract or glossary.
_PRIORS = {
    4.0: "way: defined as, way: refers to, way: means, way: glossary, quoted: includes",
    3.0: """way: is called, way: occurs when, way: which means, way: means that, way: is a kind,
        way: headword, way: that is, way: glossary phrase, quoted: means""",
    2.0: """way: is a, way: called, way: which is, way: we call, way: states, way: we say,
        way: is the, way: are, way: in which, way: is like, term is quoted""",
    1.5: """way: also called, way: we call it, way: where, way: consists of, way: measures,
        way: apposition, way: bracket, way: dash, way: serves, way: works, way: holds if,
        way: holds then, way: is used, way: apposition phrase, subject term is indefinite""",
    -1.5: """judges, adds, picks out, is in the past, is modal, term is vague, class is empty,
        says little, subject term has another determiner, names no noun, has no verb of naming,
        little goes before, opens with a pointer, term goes on, term may be a parameter,
        way: ends""",
    -2.5: """bias, denies, asks, leans on the sentence before, entry is a clause, class is the term,
        entry opens with a verb, aside is a list, aside is a clause, term is in a condition""",
    -6.0: "term is a rubric, nothing goes before, heading over a sentence, entry repeats its word",
}
PRIORS = {name.strip(): prior for prior, names in _PRIORS.items() for name in names.split(",")}
CORPUS_PRIORS = {SENTENCE_ODDS: 1.0, "is at the mark": 1.0, NAMESAKE: -4.0}
# The labels are of single sentences, so they cannot show what choosing the best of many costs.
UNFITTED = {COMMONNESS: -0.3, COMMON_ENTRY: -1.5}
HEADER = """\
# How likely a sentence is to define a term: a regression, a feature, and its weight in log-odds.
# `sentence` weighs the sentence alone, and `corpus` adds what the corpus knows of the term.
# bench/fit_definitions.py writes this file.
"""

Weights = dict[str, float]


@dataclass(frozen=True)
class Lesson:
    sentences: list[Sentence]
    verdicts: dict[int, bool]  # by sentence: whether it defines its term
    choices: list[tuple[list[int], list[int]]]  # a glossary term's sentences, and the book's own

    @classmethod
    def of(cls, name: str, sentences: list[Sentence]) -> "Lesson":
        labelled, by_term = labels(name), defaultdict(list)
        verdicts = {at: labelled[s.name] for at, s in enumerate(sentences) if s.name in labelled}
        for at, sentence in enumerate(sentences):
            by_term[key(sentence.term)].append(at)
        choices = []
        for term, defining in (book_definitions(name) if name in BOOKS else {}).items():
            rows = by_term[term]
            right = [at for at in rows if any(is_same(sentences[at].text, d) for d in defining)]
            choices.append((rows, right))
        return cls(sentences, verdicts, choices)


def regression(lessons: list[Lesson], features: list[list[Weights]], priors: Weights) -> Weights:
    """Fits the verdicts and the choices at once. `features` are by lesson and by sentence."""
    seen = {name for rows in features for row in rows for name in row}
    names = sorted((seen | priors.keys()) - UNFITTED.keys())
    labelled, right, worth, groups = [], [], [], []
    for lesson, rows in zip(lessons, features, strict=True):
        matrix = np.array([[row.get(name, 0.0) for name in names] for row in rows])
        of_book = [at for _, chosen in lesson.choices for at in chosen]
        labelled.append(matrix[[*lesson.verdicts, *of_book]])
        right += [*lesson.verdicts.values(), *(True for _ in of_book)]
        worth += [*(1.0 for _ in lesson.verdicts), *(OF_THE_BOOK for _ in of_book)]
        groups += [(matrix[all_], matrix[chosen]) for all_, chosen in lesson.choices if chosen]
    x, y, share = np.vstack(labelled), np.array(right), np.array(worth)
    prior = np.array([priors.get(name, 0.0) for name in names])
    stiffness = np.array([0.01 if name == "bias" else STIFFNESS for name in names])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds, moved = x @ weights, weights - prior
        value = share @ (np.logaddexp(0, odds) - y * odds) + stiffness @ moved**2
        slope = x.T @ (share * (expit(odds) - y)) + 2 * stiffness * moved
        for offered, chosen in groups:
            for rows, sign in ((offered, CHOICE), (chosen, -CHOICE)):
                total = np.logaddexp.reduce(odds := rows @ weights)
                value, slope = value + sign * total, slope + sign * np.exp(odds - total) @ rows
        return value, slope

    best = minimize(loss, prior, jac=True, method="L-BFGS-B").x.round(2).tolist()
    return {name: weight for name, weight in zip(names, best, strict=True) if abs(weight) >= 0.05}


def with_odds(sentence: Sentence, of_cues: Weights) -> Weights:
    return sentence.features | {SENTENCE_ODDS: sum(of_cues.get(cue, 0) for cue in sentence.cues)}


def fitted(lessons: list[Lesson]) -> dict[str, Weights]:
    cues = [[dict.fromkeys(s.cues, 1.0) for s in lesson.sentences] for lesson in lessons]
    of_cues = regression(lessons, cues, PRIORS)
    known = [[with_odds(s, of_cues) for s in lesson.sentences] for lesson in lessons]
    return {SENTENCE: of_cues, CORPUS: regression(lessons, known, CORPUS_PRIORS) | UNFITTED}


def probability(sentence: Sentence, weights: dict[str, Weights]) -> float:
    features = with_odds(sentence, weights[SENTENCE])
    odds = sum(weights[CORPUS].get(name, 0) * value for name, value in features.items())
    return float(expit(odds)) if features[SENTENCE_ODDS] >= MIN_ODDS else 0.0


def held_out(name: str, lesson: Lesson, weights: dict[str, Weights]) -> Iterator[list[object]]:
    likely = [probability(sentence, weights) for sentence in lesson.sentences]
    best = [(max(rows, key=likely.__getitem__), right) for rows, right in lesson.choices if rows]
    for floor in (FLOOR - 0.1, FLOOR, FLOOR + 0.1, FLOOR + 0.3):
        shown = [verdict for at, verdict in lesson.verdicts.items() if likely[at] >= floor]
        chosen = sum(at in right and likely[at] >= floor for at, right in best)
        yield [name, f"{floor:.1f}", len(shown), sum(shown), len(best), chosen]


def write(weights: dict[str, Weights]) -> None:
    lines = (f"{name}\t{k}\t{w}\n" for name, found in weights.items() for k, w in found.items())
    (Language.of(Model.open()).folder / FILE).write_text(HEADER + "".join(lines), encoding="utf-8")


def main() -> None:
    parser, names = argparse.ArgumentParser(description=__doc__), (*BOOKS, MANUAL)
    parser.add_argument("workspaces", type=Path, nargs=len(names))
    parser.add_argument("--without", choices=names, help="write weights that have not seen it")
    arguments, lessons = parser.parse_args(), {}
    for name, folder in zip(names, arguments.workspaces, strict=True):
        with tempfile.TemporaryDirectory() as scratch:
            edition = scratch_edition(workspace := Workspace(folder), Path(scratch))
            lessons[name] = Lesson.of(name, sentences_of(workspace, edition))
    without = {
        left_out: fitted([lessons[name] for name in names if name != left_out])
        for left_out in (None, *names)
    }
    write(without[arguments.without])
    header = ["held out", "floor", "labelled and shown", "right", "terms", "the book's sentence"]
    table(header, (row for name in names for row in held_out(name, lessons[name], without[name])))


if __name__ == "__main__":
    main()
