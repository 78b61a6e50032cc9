"""Fit the weights of suggestions: fit_suggestions.py FOLDER [--across]

FOLDER keeps the workspaces. The weights are fitted on the real thesauri of economics and
astronomy, and on the model-labelled pairs of those fields and of the PostgreSQL manual. Nothing is
fitted on agriculture. With --across it writes nothing, and scores each of the two fields with
weights that never saw it.
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from setting import built, table

# isort: split
import numpy as np
from gold_thesaurus import FOLDS, Gold
from scipy import optimize, sparse, special

from lexkin_semantics.concepts.known import KnownConcept
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.suggestions.candidates import Candidates
from lexkin_semantics.suggestions.confidence import confidence
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.neighbours import NEIGHBOURS, SIBLING, Neighbours
from lexkin_semantics.suggestions.pairs import Features, pair_features
from lexkin_semantics.suggestions.resources import (
    FOLDER,
    WEIGHTS_FILE,
    WITHOUT_VECTORS,
    Resources,
    bundled_resources,
)
from lexkin_semantics.suggestions.suggester import Suggester
from lexkin_shared.linguistics.xfst import read_rows
from lexkin_shared.settings.choices import RelationType
from lexkin_shared.settings.model import THESAURUS, bundled

FIELDS, LABELLED = ("economics", "astronomy"), ("economics", "astronomy", "postgres")
SYNONYM, BROADER = RelationType.SYNONYM, RelationType.BROADER
LABELS = Path(__file__).parent / "labels" / "fields.tsv"
# The labelled pairs were proposed by other evidence, so far more of them are right. This feature
# takes that up, and is then dropped.
PROPOSED = "proposed"
# Tuned across the two fields: what a labelled pair counts, and the penalty on a weight's square.
# The features that nearly every synonym rests on are all but spared it.
LABELLED_WORTH, PENALTY, SLIGHT = 0.3, 3.0, 0.01
SPARED = {SYNONYM: ("meaning", "Y crowded"), BROADER: ()}
HEADER = """\
# The regressions that rank suggestions: a regression, a feature and its weight, with tabs between.
# bench/fit_suggestions.py writes this file. A feature that is not listed counts for nothing.
"""


class Question(NamedTuple):
    pairs: list[Features]
    verdicts: list[bool]
    is_scored: bool = False  # whether it has an answer, and is asked as the benchmark asks


class Field:
    def __init__(self, name: str, folder: Path, resources: Resources) -> None:
        self.name = name
        self.suggester = Suggester(Corpus(built(f"thesauri/{name}", folder)), resources)
        self.sources, self.terms = self.suggester.sources, self.suggester.terms
        self.gold = Gold(name) if name in FIELDS else None

    def tree(self, concepts: list[str]) -> KnownTree:
        gold, among = self.gold, set(concepts)
        known = [
            KnownConcept(c, gold.labels[c], [], sorted(gold.parents(c, among))) for c in concepts
        ]
        return KnownTree(self.sources, known)

    def keys(self, concepts: Iterable[str]) -> set[tuple[str, ...]]:
        return {self.sources.names.of(text).key for c in concepts for text in self.gold.labels[c]}

    def siblings(self) -> Iterator[Question]:
        """A neighbour counts as a sibling if one of its parents lies above the term."""
        gold = self.gold
        tree = self.tree([concept for concept in gold.labels if gold.above[concept]])
        parents = [gold.parents(concept.id, gold.labels) for concept in tree.concepts]
        for number, concept in enumerate(tree.concepts):
            term = self.sources.names.of(concept.labels[0])
            rows = [row for row in tree.index.near(term, NEIGHBOURS) if tree.owners[row] != number]
            yield Question(
                pair_features(self.sources, term, [tree.index.names[row] for row in rows]),
                [bool(parents[tree.owners[row]] & gold.above[concept.id]) for row in rows],
            )

    def synonyms(self) -> Iterator[Question]:
        labels = self.gold.labels
        given = list(dict.fromkeys(text for texts in labels.values() for text in texts))
        pool = Candidates(self.sources, self.tree([]), self.terms, given)
        for concept, texts in labels.items():
            for text in texts:
                right = self.keys([concept])
                yield self._asked(pool, text, SYNONYM, right, len(right) > 1)

    def parents(self) -> Iterator[Question]:
        """Each concept asks with four fifths of the others known, and with one fifth or none."""
        gold = self.gold
        everything = [texts[0] for texts in gold.labels.values()]
        for number in range(FOLDS):
            asking = gold.fold(number)
            rest = [concept for concept in gold.labels if concept not in asking]
            given = [gold.labels[concept][0] for concept in rest]
            most = Candidates(self.sources, self.tree(rest), self.terms, given)
            few = self.tree(gold.fold((number + 1) % FOLDS) if number % 2 else [])
            little = Candidates(self.sources, few, self.terms, everything)
            for concept in asking:
                text, above = gold.labels[concept][0], gold.above[concept]
                known = above.intersection(rest)
                yield self._asked(most, text, BROADER, self.keys(known), bool(known))
                yield self._asked(little, text, BROADER, self.keys(above), False)

    def _asked(
        self, pool: Candidates, text: str, relation: RelationType, right: set, is_scored: bool
    ) -> Question:
        found = pool.shortlist(self.sources.names.of(text), relation)
        return Question(
            [c.features for c in found], [c.name.key in right for c in found], is_scored
        )

    def labelled(self, relation: RelationType) -> Iterator[Question]:
        sources, tree = self.sources, KnownTree(self.sources, [])
        for field, kind, first, second, verdict in read_rows(LABELS):
            term, other = sources.names.of(first), sources.names.of(second)
            if (field, kind) == (self.name, relation) and term.key != other.key:
                features = pair_features(sources, term, [other])[0] | {PROPOSED: 1}
                if relation == BROADER:
                    features |= Neighbours(sources, term, tree, self.terms, []).features(
                        other, None
                    )
                yield Question([features], [verdict == "right"])


def fitted(questions: list[Question], spared: tuple[str, ...] = ()) -> dict[str, float]:
    """A logistic regression."""
    pairs = [pair for question in questions for pair in question.pairs]
    right = np.array([verdict for question in questions for verdict in question.verdicts])
    names = sorted({name for pair in pairs for name, value in pair.items() if value})
    column = {name: at for at, name in enumerate(names)}
    cells = [(at, column[n], v) for at, pair in enumerate(pairs) for n, v in pair.items() if v]
    rows, columns, values = zip(*cells, strict=True)
    matrix = sparse.csr_array((np.array(values, np.float64), (rows, columns)))
    matrix = np.column_stack([matrix.toarray(), np.ones(len(pairs))])
    spared += (PROPOSED, "bias")
    penalty = np.array([SLIGHT if name in spared else PENALTY for name in (*names, "bias")])
    worth = np.array([LABELLED_WORTH if PROPOSED in pair else 1 for pair in pairs])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = matrix @ weights
        total = worth @ (np.logaddexp(0, odds) - right * odds) + penalty @ weights**2
        return total, (worth * (special.expit(odds) - right)) @ matrix + 2 * penalty * weights

    def curvature(weights: np.ndarray) -> np.ndarray:
        chances = special.expit(matrix @ weights)
        return (matrix.T * (worth * chances * (1 - chances))) @ matrix + np.diag(2 * penalty)

    start = np.zeros(len(penalty))
    best = optimize.minimize(loss, start, jac=True, hess=curvature, method="trust-exact").x
    weights = dict(zip([*names, "bias"], best.round(3).tolist(), strict=True))
    return {name: weight for name, weight in weights.items() if name != PROPOSED}


def fit(fields: list[Field], resources: Resources) -> None:
    """Set the three regressions among the resources' weights. The last needs the first."""
    ending, with_gold = "" if resources.vectors else WITHOUT_VECTORS, [f for f in fields if f.gold]
    resources.weights[SIBLING + ending] = fitted([q for f in with_gold for q in f.siblings()])
    for relation, ask in ((SYNONYM, Field.synonyms), (BROADER, Field.parents)):
        questions = [question for field in with_gold for question in ask(field)]
        questions += (question for field in fields for question in field.labelled(relation))
        resources.weights[relation + ending] = fitted(questions, SPARED[relation])


def found_within(
    questions: Iterable[Question], relation: RelationType, resources: Resources
) -> list[str]:
    """The percentages of the questions with a right answer first, and among five."""
    hits, weights = [], resources.regression(relation)
    for question in (question for question in questions if question.is_scored):
        order = np.argsort([-confidence(pair, relation, weights) for pair in question.pairs])
        hits.append([any(question.verdicts[at] for at in order[:top]) for top in (1, 5)])
    return [f"{100 * share:.1f}" for share in np.mean(hits, axis=0)]


def across(fields: list[Field], resources: Resources) -> Iterator[list[str]]:
    for field in (field for field in fields if field.gold):
        fit([other for other in fields if other is not field], resources)
        synonyms = found_within(field.synonyms(), SYNONYM, resources)
        yield [field.name, *synonyms, *found_within(field.parents(), BROADER, resources)]


def main(folder: Path, is_across: bool) -> None:
    whole = bundled_resources("en")._replace(weights={})
    for resources in (whole, whole._replace(vectors=None)):
        fields = [Field(name, folder, resources) for name in LABELLED]
        if is_across:
            first = "with general vectors" if resources.vectors else "without them"
            header = [first, "synonym first", "synonym in five", "parent first", "parent in five"]
            table(header, across(fields, resources))
        else:
            fit(fields, resources)
    if not is_across:
        lines = (
            f"{regression}\t{name}\t{weight}\n"
            for regression, weights in whole.weights.items()
            for name, weight in weights.items()
        )
        path = bundled() / THESAURUS / FOLDER / WEIGHTS_FILE
        path.write_text(HEADER + "".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), "--across" in sys.argv)
