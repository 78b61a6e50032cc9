"""How often each type of relation is right: python bench/relations.py FOLDER_FOR_WORKSPACES

The corpus is the first million words of the second half of the Wikipedia text. Two judges score
its relations, with and without the dictionary, and its concepts. The lists in `relations/` judge
the pairs that they have. A seeded sample is judged by `labels/held_out.tsv`; its pairs that have no
verdict there are printed, to be labelled and added. Neither judge sees a pair of
`labels/relations.tsv` or `labels/fields.tsv`, since the weights were fitted on those.
"""

import hashlib
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from concepts import normalised
from setting import DATA, LEXKIN, records, table, wikipedia

from lexkin import Thesaurus
from lexkin_shared.linguistics.xfst import read_rows

LABELS = Path(__file__).with_name("labels")
TRAINING, HELD_OUT = (LABELS / "relations.tsv", LABELS / "fields.tsv"), LABELS / "held_out.tsv"
BY_HEAD = "broader by head"
TYPES, SAMPLE = ("synonym", "opposite", "broader", BY_HEAD), 100
WORDS, CONCEPTS = 1e6, 2000

Pair = tuple[str, str]


def pair_of(relation: str, term: str, other: str) -> Pair:
    """In lower case. A symmetric pair counts once."""
    first, second = term.lower(), other.lower()
    is_ordered = relation.startswith("broader") or first < second
    return (first, second) if is_ordered else (second, first)


def untrained(pairs: set[Pair]) -> set[Pair]:
    """Without the training pairs, whatever their relation, order, capitals, hyphens or plurals."""
    rows = (row for path in TRAINING for row in read_rows(path))
    trained = {frozenset(map(normalised, row[-3:-1])) for row in rows}
    return {pair for pair in pairs if frozenset(map(normalised, pair)) not in trained}


def exported(thesaurus: Thesaurus, dictionary: bool) -> dict[str, set[Pair]]:
    """The pairs of each type. A term and its own head are an easier case, and stand apart."""
    with tempfile.TemporaryDirectory() as scratch:
        thesaurus.export("relations", Path(scratch, "pairs.tsv"), dictionary=dictionary)
        rows = records(Path(scratch, "pairs.tsv"))
    found = defaultdict(set)
    for row in rows:
        is_head = row["relation"] == "broader" and "head: " in row["evidence"]
        kind = BY_HEAD if is_head else row["relation"]
        found[kind].add(pair_of(kind, row["term"], row["other"]))
    return found


def of_concepts(thesaurus: Thesaurus) -> dict[str, set[Pair]]:
    """The best concepts' other labels, and their parents beyond a label's own head."""
    found = defaultdict(set)
    for concept in thesaurus.concepts(CONCEPTS):
        for label in concept.labels[1:]:
            found["synonym"].add(pair_of("synonym", concept.label, label.text))
        words = [normalised(w) for label in concept.labels for w in re.split("[ -]", label.text)]
        for parent in (concept.linked[other] for other in concept.broader):
            if normalised(parent.split()[-1]) not in words:
                found["broader"].add(pair_of("broader", concept.label, parent))
    return found


def workspace_in(folder: Path) -> Path:
    """It is made, or made whole."""
    out, text = folder / "wikipedia", folder / "wikipedia.jsonl"
    if out.exists():
        subprocess.run([*LEXKIN, "upgrade", out], check=True)
    else:
        folder.mkdir(parents=True, exist_ok=True)
        text.write_text("".join(wikipedia(2, WORDS)), encoding="utf-8")
        subprocess.run([*LEXKIN, "run", text, "--out", out], check=True)
    return out


def listed(relation: str) -> dict[Pair, bool]:
    """The pairs that a list can judge, and whether each has the relation."""
    name = "hyperlex.tsv" if relation.startswith("broader") else "antonyms.tsv"
    wanted, verdicts = relation.split()[0].replace("opposite", "antonym"), {}
    for row in records(DATA / "relations" / name):
        verdicts[pair_of(relation, row["word1"], row["word2"])] = row["relation"] == wanted
    return verdicts


def scored(relation: str, pairs: set[Pair], salt: str) -> list[object]:
    tested = untrained(pairs)
    judged = [right for pair, right in listed(relation).items() if pair in tested]
    verdicts = {
        (a, b): right == "right" for kind, a, b, right in read_rows(HELD_OUT) if kind == relation
    }
    sample = sorted(tested, key=lambda pair: hashlib.sha256(repr((salt, pair)).encode()).digest())
    labelled = [verdicts[pair] for pair in sample[:SAMPLE] if pair in verdicts]
    for pair in sample[:SAMPLE]:
        if pair not in verdicts:
            print(relation, *pair, sep="\t", file=sys.stderr)
    by_lists = f"{sum(judged) / len(judged):.1%} of {len(judged):,}" if judged else ""
    by_labels = f"{sum(labelled)} of {len(labelled)}"
    return [relation, f"{len(pairs):,}", f"{len(pairs) - len(tested):,}", by_labels, by_lists]


if __name__ == "__main__":
    opened = Thesaurus(workspace_in(Path(sys.argv[1])))
    for heading, dictionary in (("all evidence", True), ("--no-dictionary", False)):
        by_type = exported(opened, dictionary)
        rows = [scored(relation, by_type[relation], heading) for relation in TYPES]
        table([heading, "pairs", "left out", "right by the labels", "right by the lists"], rows)
    rows = [
        scored(relation, pairs, "concepts")
        for relation, pairs in sorted(of_concepts(opened).items())
    ]
    table(["concepts", "pairs", "left out", "right by the labels", "right by the lists"], rows)
