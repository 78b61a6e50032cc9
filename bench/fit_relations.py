"""Fit the weights of each source of evidence: python bench/fit_relations.py RAW BIOMED

The two workspaces hold `raw/` and `synonyms/biomed`. The pairs in `labels/relations.tsv` come from
them, and are model-labelled. Glosses in brackets also learn from the concepts of `biomed`. A
feature's sign is fixed in advance, so that a few hundred labels give weights that hold elsewhere.
"""

import sys
from collections import defaultdict
from itertools import pairwise
from pathlib import Path

from setting import table  # isort: skip (it limits NumPy's threads)

import numpy as np
from concepts import Concepts
from scipy.optimize import minimize
from scipy.special import expit

from lexkin_semantics.findings import edition_of
from lexkin_semantics.relations.weighing import Proposer, least_confidence
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.language import WEIGHTS_FILE, Language
from lexkin_shared.linguistics.xfst import read_rows
from lexkin_shared.settings.model import Model

LABELS = Path(__file__).with_name("labels") / "relations.tsv"
STIFFNESS, OF_A_PATTERN, FOLDS = 0.4, 0.7, 5
STATED = "+statements, +clean, +opening, +subject, +bare, +share, +both ways, +common word, +topic"
STATED += ", +termhood"
STATED += ", +alike, -rivals, -embedded, -listed, -one name, -names, -coordinated, -commoner"
SENSES = "+least share, +most share, +usual share, +alike, +topic"
CHAINED = "+the links, +topic, +short forms, +same kind, -inferred, -inside"
AFFIXED = "+stem, +alike, +topic, +coordinated, +adjective, -names, -one name"
# By rule: the features that count for a pair and against it. * adds each pattern and affix.
FEATURES = {
    "abbreviation by definition": "+margin, +acronym, +documents, +topic, -one letter",
    "variant by chain": "+the links, +stem, +topic, -same kind",
    "variant by compound": "+topic",
    "variant by abbreviation": "+topic, -extra word",
    "variant by spacing": "+length, +same breaks, +topic",
    "variant by spelling": "+stem, +alike, +topic, -names, -one name, *",
    "variant by derivation": "+stem, +topic, -one name, -names, -commoner",
    "variant by dictionary": "+least share, +same stem, +topic, -one name",
    "variant by shortening": "+member, +classifier, +share, +termhood, +alike, +topic, -plain"
    ", -phrase",
    "variant by initial": "+topic",
    "variant by word order": "+topic",
    "variant by swapped word": "+the words, +topic, -derived, -last word, -one name",
    "synonym by pattern": f"{STATED}, *",
    "synonym by gloss": f"{STATED}, +acronym, +same initial, -defined, -inside, *",
    "synonym by dictionary": f"{SENSES}, +cosine, +shortest, -coordinated, -known",
    "synonym by swapped word": "+the words, +topic, +alike, +known, +termhood, +last word"
    ", -coordinated",
    "synonym by chain": CHAINED,
    "variant by shared name": CHAINED,
    "opposite by pattern": "+patterns, +contrasts, +choices, +least share, +most share, +alike"
    ", +known, -in lists, -noun, -glossed, -digit, -capital",
    "opposite by negation": f"{AFFIXED}, -verb, *",
    "opposite by polarity": f"{AFFIXED}, *",
    "opposite by dictionary": "+least share, +alike, +coordinated",
    "opposite by swapped word": "+the words, +affixed, +termhood, +coordinated, -last word",
    "broader by pattern": "+statements, +definitions, +patterns, +opening, +bare, +members"
    ", +classes, +alike, +topic, +one name, -reverse, -embedded, -is a class, -vague, *",
    "broader by dictionary": f"{SENSES}, +one name, -coordinated",
    "broader by head": "+termhood, +count, +head's count, +topic",
}
ONCE = "+statements, +clean, -Y pointed at, -X cut, -Y cut, -X continued, -X quantified"
CLASSED = f"{ONCE}, +name, +kind, +likeness, +lead, +depth, +attached, +X closed"
CLASSED += ", -reverse, -vague, -outer"
CLASSED += ", -Y definite, -Y counted, -Y continued, -X definite, -X pointed at, -X compared"
OF_FIELD = "+usual share, +alike, +topic, +cosine, +shared terms, -vague, -coordinated, -commoner"
# The rules that are fitted on the small corpora.
FIELD_FEATURES = {
    "broader by example": f"{CLASSED}, +Y plural, +Y indefinite, +kinds in list, +listed"
    ", +head alone, -rival, -plural rival, -rival's kinds, -X subject, -X indefinite"
    ", -Y conjunct, *",
    "broader by predicate": f"{CLASSED}, +opening, +X subject, -X governed, -X conjunct, -rival, *",
    "synonym by naming": f"{ONCE}, +opening, +Y closed, +in dictionary, +likeness, +same head"
    ", +common word, +acronym, +shared head, -outer, -phrase, -rival, -longer name, -vague"
    ", -numbers differ, -X pointed at, -Y quantified, -X compared, -Y compared, -X conjunct"
    ", -Y conjunct, -Y continued, -X counted, -X indefinite, -Y indefinite, -Y definite, -no noun"
    ", -inside, -apart in dictionary, -coordinated, -commoner, *",
    "synonym by differing word": "+terms, +the terms, +shared terms, +alike, +cosine, -coordinated",
    "broader by definition": "+the definition, +definitions, +members, +members' share, +same head"
    ", +name, +kind, +likeness, +depth, +alike, +topic, -vague, -reverse",
    "synonym by field's sense": f"{OF_FIELD}, +least share, +most share, +least fit, +same stem"
    ", +phrase, +phrases, +names, +one name, -inside, -fewer terms, -more terms, -known, -verb",
    "broader by field's sense": f"{OF_FIELD}, +X share, +Y share, +X fit, +Y fit, +depth, +phrase"
    ", +one name, -steps, -fewer terms",
}
HEADER = """\
# The weights of the evidence for a relation: a rule, a feature and its weight, with tabs between.
# A proposal's log-odds are the rule's bias, and each feature's value times its weight.
# Every rule needs a row. To turn one off, give it a bias of -100.
"""

Labelled = list[tuple[dict[str, float], bool]]


def labelled(general: Path, biomed: Path) -> dict[str, Labelled]:
    labels = {(rule, a, b): verdict == "right" for rule, a, b, verdict in read_rows(LABELS)}
    found, gold = defaultdict(list), Concepts()
    for folder in (general, biomed):
        workspace = Workspace(folder)
        edition = edition_of(workspace, workspace.finished(), Model.open(), Resources())
        with connect(edition.resources, edition.run.folder) as database:
            proposer = Proposer(database, edition, to_fit=True)
        for proposal in proposer.proposals(with_dictionary=True):
            pair = proposal.rule, proposer.table.term[proposal.x], proposer.table.term[proposal.y]
            if pair in labels:
                found[proposal.rule].append((proposal.features, labels[pair]))
            elif proposal.rule == "synonym by gloss" and folder == biomed:
                found[proposal.rule] += [
                    (proposal.features, verdict) for verdict in gold.verdicts(*pair[1:])
                ]
    return found


def fitted(rule: str, examples: Labelled) -> dict[str, float]:
    listed = (FEATURES | FIELD_FEATURES)[rule]
    signs = {name[1:]: name[0] for name in listed.split(", ") if name != "*"}
    if listed.endswith("*"):
        names = (name for features, _ in examples for name in features)
        signs |= {name: "*" for name in names if {"X", "Y"} <= {*name.split()} or "-" in name}
    rows = np.array(
        [[1, *(features.get(name, 0) for name in signs)] for features, _ in examples], float
    )
    right = np.array([is_right for _, is_right in examples])
    stiffness = np.array([0.02, *(OF_A_PATTERN if s == "*" else STIFFNESS for s in signs.values())])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = rows @ weights
        value = (np.logaddexp(0, odds) - right * odds).sum() + stiffness @ weights**2
        return value, rows.T @ (expit(odds) - right) + 2 * stiffness * weights

    bounds = [{"+": (0, None), "-": (None, 0)}.get(s, (None, None)) for s in ("*", *signs.values())]
    best = minimize(loss, np.zeros(rows.shape[1]), jac=True, bounds=bounds).x.round(2)
    return {
        name: w
        for name, w in zip(("bias", *signs), best.tolist(), strict=True)
        if abs(w) > 0.04 or name == "bias"
    }


def held_out(rule: str, examples: Labelled) -> list[tuple[float, bool]]:
    """Each example's probability under the weights of the other folds, and whether it is right."""
    found = []
    for fold in range(FOLDS):
        weights = fitted(rule, [each for at, each in enumerate(examples) if at % FOLDS != fold])
        for features, is_right in examples[fold::FOLDS]:
            odds = sum(w * {**features, "bias": 1}.get(name, 0) for name, w in weights.items())
            found.append((float(expit(odds)), is_right))
    return found


def main(by_rule: dict[str, Labelled]) -> None:
    lines = [
        f"{rule}\t{k}\t{w}\n" for rule in FEATURES for k, w in fitted(rule, by_rule[rule]).items()
    ]
    path = Language.of(Model.open()).path_of(WEIGHTS_FILE)
    path.write_text(HEADER + "".join(lines), encoding="utf-8")
    tested = {rule: np.array(held_out(rule, by_rule[rule])) for rule in FEATURES}
    kept = {
        rule: outcomes[outcomes[:, 0] >= least_confidence(rule), 1]
        for rule, outcomes in tested.items()
    }
    rows = (
        [rule, len(tested[rule]), len(outcomes), int(outcomes.sum())]
        for rule, outcomes in kept.items()
    )
    table(["rule", "labelled", "kept", "right"], rows)
    probability, right = np.vstack(list(tested.values())).T
    edges = (0, 0.3, 0.5, 0.7, 0.8, 0.9, 1)
    bands = {f"{a} to {b}": (probability > a) & (probability <= b) for a, b in pairwise(edges)}
    rows = (
        [name, in_band.sum(), f"{right[in_band].mean():.0%}"] for name, in_band in bands.items()
    )
    table(["confidence", "pairs", "right"], rows)


if __name__ == "__main__":
    main(labelled(*map(Path, sys.argv[1:3])))
