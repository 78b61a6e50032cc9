"""Fit the weights of each source of evidence for a relation, in one of two sets of rules.

    python bench/fit_relations.py RAW BIOMED
    python bench/fit_relations.py --fields ECONOMICS ASTRONOMY POSTGRES BIOMED STATING

Each argument is the workspace of that data set; `stating_sentences.py` makes the last. The general
rules learn from the pairs in `labels/relations.tsv`, and glosses in brackets also from the concepts
of `biomed`. The rules for a field's own terms learn from `labels/fields.tsv`. Both files are
model-labelled. The other set's weights stay as they are. A feature's sign is fixed in advance, so
that a few hundred labels give weights that hold elsewhere.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

from setting import table  # isort: skip (it limits NumPy's threads)

import numpy as np
from concepts import Concepts
from scipy.optimize import minimize
from scipy.special import expit

from lexkin_semantics.findings import edition_of
from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.relations.weighing import Proposer, least_confidence
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.language import WEIGHTS_FILE, Language
from lexkin_shared.linguistics.xfst import read_rows
from lexkin_shared.settings.model import Model

LABELS = Path(__file__).with_name("labels")
FIELDS = ("economics", "astronomy", "postgres", "biomed", "stating")
STIFFNESS, OF_A_PATTERN, FOLDS = 0.4, 0.7, 5
MIN_EXAMPLES = 15  # of a rule, among the proposals of these workspaces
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
TERMS = "+X termhood, +Y termhood"
CLASSED = f"{ONCE}, {TERMS}, +name, +kind, +likeness, +lead, +depth, +attached, +X closed, +alike"
CLASSED += ", -reverse, -vague, -outer, -Y definite, -Y counted, -Y continued, -X definite"
CLASSED += ", -X pointed at, -X compared, -X common, -Y common, -Y senses, -length"
OF_FIELD = "+usual share, +alike, +topic, +cosine, +shared terms, -vague, -coordinated, -commoner"
OF_FIELD += ", +stated, -X common, -Y common"
# The rules for a field's own terms, which are fitted on small corpora. Those have too few examples
# of `synonym by differing word`, so its weights were set by hand, on PostgreSQL's manual.
FIELD_FEATURES = {
    "broader by example": f"{CLASSED}, +Y plural, +Y indefinite, +kinds in list, +listed"
    ", +most kinds, +only class, +head alone, -rival, -plural rival, -rival's kinds"
    ", -X subject, -X indefinite, -Y conjunct, *",
    "broader by predicate": f"{CLASSED}, +opening, +X subject, -X governed, -X conjunct, -rival, *",
    "broader by apposition": f"{CLASSED}, -rival, -Y plural, +head alone, *",
    "broader by name's head": f"{TERMS}, +kind, +words, +topic, -opens in lower case"
    ", -no kind in dictionary, -Y common",
    "broader by definition": f"{TERMS}, +the definition, +definitions, +members, +members' share"
    ", +same head, +name, +kind, +likeness, +depth, +alike, +topic, -vague, -reverse, -coordinated"
    ", -X common, -Y common, -Y senses",
    "broader by field's sense": f"{OF_FIELD}, {TERMS}, +X share, +Y share, +X fit, +Y fit, +depth"
    ", +phrase, +inside, +siblings, +one name, -steps, -fewer terms",
    "broader by field's head": f"{TERMS}, +count, +head's count, +topic, +kind"
    ", -no kind in dictionary, -head first, -share",
    "broader by ending": f"{TERMS}, +kind, +prefix, +commoner head, +alike, +topic, -hyphen"
    ", -no kind in dictionary, -coordinated",
    "synonym by naming": f"{ONCE}, {TERMS}, +opening, +Y closed, +in dictionary, +likeness"
    ", +alias, +same head, +common word, +acronym, +shared head, -outer, -phrase, -rival"
    ", -longer name, -vague, -numbers differ, -X pointed at, -Y quantified, -X compared"
    ", -Y compared, -X conjunct, -Y conjunct, -Y continued, -X counted, -X indefinite"
    ", -Y indefinite, -Y definite, -no noun, -inside, -apart in dictionary, -coordinated"
    ", -commoner, +closed alias, +both plural, -X common, -Y common, -length"
    ", +alike, +topic, *",
    "synonym by field's sense": f"{OF_FIELD}, +least share, +most share, +least fit, +same stem"
    ", +phrase, +phrases, +names, +one name, +inside, -fewer terms, -more terms, -known, -verb",
    "synonym by ellipsis": f"{TERMS}, +member, +kind, +adjective, +used alike, +phrase, +name"
    ", +code, +plural, +share, +share of longer terms, +alike, +topic, -adjective's share"
    ", -never alone, -in dictionary, -coordinated, -common, -common noun",
}
HEADER = """\
# The weights of the evidence for a relation: a rule, a feature and its weight, with tabs between.
# A proposal's log-odds are the rule's bias, and each feature's value times its weight.
# Every rule needs a row. To turn one off, give it a bias of -100.
"""

Labelled = list[tuple[dict[str, float], bool]]


def proposed(folder: Path) -> Iterator[tuple[Proposal, str, str]]:
    """A workspace's proposals with their features, and the two terms of each."""
    workspace = Workspace(folder)
    edition = edition_of(workspace, workspace.finished(), Model.open(), Resources())
    with connect(edition.resources, edition.run.folder) as database:
        proposer = Proposer(database, edition, to_fit=True)
    for proposal in proposer.proposals(with_dictionary=True):
        yield proposal, proposer.table.term[proposal.x], proposer.table.term[proposal.y]


def labelled(general: Path, biomed: Path) -> dict[str, Labelled]:
    rows = read_rows(LABELS / "relations.tsv")
    labels = {(rule, a, b): verdict == "right" for rule, a, b, verdict in rows}
    found, gold = {rule: Labelled() for rule in FEATURES}, Concepts()
    for folder in (general, biomed):
        for proposal, *pair in proposed(folder):
            if (verdict := labels.get((proposal.rule, *pair))) is not None:
                found[proposal.rule].append((proposal.features, verdict))
            elif proposal.rule == "synonym by gloss" and folder == biomed:
                found[proposal.rule] += [(proposal.features, v) for v in gold.verdicts(*pair)]
    return found


def labelled_in_fields(folders: Iterable[Path]) -> dict[str, Labelled]:
    """A verdict is on a pair in its corpus, whichever rule proposes it. It counts once for each."""
    labels = {tuple(row[:4]): row[4] == "right" for row in read_rows(LABELS / "fields.tsv")}
    found = {rule: Labelled() for rule in FIELD_FEATURES}
    for field, folder in zip(FIELDS, folders, strict=True):
        examples = {}
        for proposal, *pair in proposed(folder):
            terms = pair if proposal.relation == "broader" else sorted(pair)
            if proposal.rule in found and (key := (field, proposal.relation, *terms)) in labels:
                examples.setdefault((proposal.rule, key), proposal.features)
        for (rule, key), features in examples.items():
            found[rule].append((features, labels[key]))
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


def write_weights(by_rule: dict[str, Labelled]) -> None:
    path = Language.of(Model.open()).path_of(WEIGHTS_FILE)
    weights = defaultdict(dict)
    for rule, feature, weight in read_rows(path):
        weights[rule][feature] = weight
    weights |= {rule: fitted(rule, examples) for rule, examples in by_rule.items()}
    lines = (f"{rule}\t{k}\t{w}\n" for rule, found in weights.items() for k, w in found.items())
    path.write_text(HEADER + "".join(lines), encoding="utf-8")


def main(by_rule: dict[str, Labelled]) -> None:
    for rule in [rule for rule, examples in by_rule.items() if len(examples) < MIN_EXAMPLES]:
        print(f"{rule} keeps its weights: {len(by_rule.pop(rule))} labelled pairs", file=sys.stderr)
    write_weights(by_rule)
    tested = {rule: np.array(held_out(rule, examples)) for rule, examples in by_rule.items()}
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
    if sys.argv[1] == "--fields":
        main(labelled_in_fields(map(Path, sys.argv[2:])))
    else:
        main(labelled(*map(Path, sys.argv[1:3])))
