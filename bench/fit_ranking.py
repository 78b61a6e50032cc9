"""Fit the ranking's second sum, and score the ranking: python bench/fit_ranking.py FOLDER

It rewrites the bundled model's `ranking.tsv`. Each textbook is scored with the other's weights.
"""

import re
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from setting import DATA, built, records, table
from terms import FIELDS, f1_of_forms, right_terms

from lexkin_semantics import findings
from lexkin_semantics.relations.dictionary import ordinary_words
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.echoes import counted_words
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import EntryFiles, Workspace
from lexkin_semantics.terms.gathering import gather
from lexkin_semantics.terms.language import RANKING_FILE, Language
from lexkin_semantics.terms.ranking import Ranking, Weights, read_weights
from lexkin_shared.settings.model import Model

BOOKS, MANUAL = ("economics", "astronomy"), "postgres"
BY_HAND = re.compile("marked .*|unmarked|in a manual.*|code")  # what the books have too little of
PENALTY = 3.0
IN_THESAURUS = 0.1  # what a label of the field's thesaurus counts for, beside a headword


def key(label: str) -> str:
    """A label without its case, hyphens, plural endings and what follows in brackets."""
    words = re.findall(r"[^\W_]+", label.partition(" (")[0].lower())
    return " ".join(re.sub(r"(?<=...)(ies|es|s|ae|e|y|a|um|us|i|on)$", "", word) for word in words)


class Field:
    """A corpus's candidates, found anew from its trees."""

    def __init__(self, name: str, folder: Path) -> None:
        self.gold, workspace = DATA / name, Workspace(folder / Path(name).name)
        if not workspace.exists():
            built(name, folder)
        edition = findings.edition_of(workspace, workspace.finished(), Model.open(), Resources())
        words = read_table(edition.run.thesaurus / "words.parquet", ["stop"])
        total, content = counted_words(edition.run).sum(), ~words["stop"].to_numpy()
        with tempfile.TemporaryDirectory() as scratch:
            edition = replace(edition, files=EntryFiles(Path(scratch)))
            edition.files.mining.mkdir()
            for batch in edition.batches:
                findings.mine_stored(workspace, edition, batch)
            with connect(edition.resources, edition.files.mining) as database:
                ordinary = ordinary_words(edition.language)
                self.found, _ = gather(database, edition, int(total), content, ordinary)
                self.ranking = Ranking.of(database, edition, self.found, int(total))
        self.keys = [set(map(key, candidate.forms)) for candidate in self.found]

    def listed(self, name: str, column: str) -> set[str]:
        return {key(row[column]) for row in records(self.gold / name)}

    def hits(self, wanted: set[str], order: list[int]) -> np.ndarray:
        """By place in `order`: whether the candidate is the first with one of the wanted keys."""
        left, hits = set(wanted), []
        for at in order:
            hits.append(not left.isdisjoint(self.keys[at]))
            left -= self.keys[at]
        return np.array(hits)

    def targets(self) -> np.ndarray:
        is_noun = np.array([candidate.upos in ("NOUN", "PROPN") for candidate in self.found])
        is_term = is_noun & (np.array(self.ranking.categories) == "term")
        order = np.argsort(~is_noun, kind="stable")
        headwords, labels = (
            self.hits(self.listed(*gold), order.tolist())[np.argsort(order)]
            for gold in (("glossary.tsv", "term"), ("counts.tsv", "label"))
        )
        return np.maximum(headwords, IN_THESAURUS * labels * is_term)

    def order(self, weights: Weights) -> list[int]:
        best = {}
        for at in np.argsort(-self.ranking.scores(weights), kind="stable").tolist():
            best.setdefault(self.found[at].term, at)
        return list(best.values())

    def figures(self, weights: Weights) -> list[str]:
        order = self.order(weights)
        if (self.gold / "terms.tsv").exists():
            gold = {row["term"] for row in records(self.gold / "terms.tsv")}
            forms = [[form.lower() for form in self.found[at].forms] for at in order]
            return ["", "", str(right_terms(forms, gold)), f"{f1_of_forms(forms, gold):.1f}"]
        hits = self.hits(headwords := self.listed("glossary.tsv", "term"), order)
        return [f"{100 * hits[: len(headwords)].mean():.1f}", str(hits[:200].sum()), "", ""]


def fitted(books: list[Field], given: Weights) -> Weights:
    """`given`, with a logistic regression as its second sum."""
    everything = books[0].ranking.features
    names = [name for name in everything if not BY_HAND.fullmatch(name)]
    x = np.vstack([np.column_stack([b.ranking.features[n] for n in names]) for b in books])
    y, weights = np.concatenate([book.targets() for book in books]), np.zeros(len(names))
    penalty = PENALTY * (np.array(names) != "bias")
    for _ in range(20):  # Newton's method, in short steps
        p = 1 / (1 + np.exp(-x @ weights))
        curvature = (x.T * (p * (1 - p))) @ x + np.diag(penalty)
        step = np.linalg.solve(curvature, x.T @ (p - y) + penalty * weights)
        weights -= step / max(1, abs(step).max() / 2)
    found = dict(zip(names, weights.round(2).tolist(), strict=True))
    known = dict.fromkeys(everything, (0.0, 0.0)) | given
    return {name: (known[name][0], found.get(name, known[name][1])) for name in everything}


if __name__ == "__main__":
    language, folder = Language.of(Model.open()), Path(sys.argv[1])
    given, path = read_weights(language), language.folder / RANKING_FILE
    books = {name: Field(f"thesauri/{name}", folder) for name in BOOKS}
    weights = fitted(list(books.values()), given)
    lines = [line for line in path.read_text().splitlines() if line.startswith("#")]
    lines += [f"{name}\t{first:g}\t{second:g}" for name, (first, second) in weights.items()]
    path.write_text("\n".join([*lines, ""]))
    rows = [
        [name, *book.figures(fitted([b for b in books.values() if b is not book], given))]
        for name, book in books.items()
    ]
    for name in (f"thesauri/{MANUAL}", *(f"terms/{field}" for field in FIELDS)):
        rows.append([Path(name).name, *Field(name, folder).figures(weights)])
    table(["corpus", "R-precision", "headwords in 200", "right in 100", "F1 of the forms"], rows)
