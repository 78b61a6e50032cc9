"""How often each type of relation is right: python bench/relations.py WORKSPACE

Two judges score the export, with and without the dictionary. The lists in `relations/` judge the
pairs that they have. A seeded sample is judged by `labels/held_out.tsv`; its pairs that have no
verdict there are printed, to be labelled and added. Neither judge sees a pair of
`labels/relations.tsv`, since the weights were fitted on those.
"""

import hashlib
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from concepts import normalised
from setting import DATA, records, table

from lexkin import Thesaurus
from lexkin_shared.linguistics.xfst import read_rows

LABELS = Path(__file__).with_name("labels")
TRAINING, HELD_OUT = LABELS / "relations.tsv", LABELS / "held_out.tsv"
BY_HEAD = "broader by head"
TYPES, SAMPLE = ("synonym", "opposite", "broader", BY_HEAD), 100

Pair = tuple[str, str]


def pair_of(relation: str, term: str, other: str) -> Pair:
    """In lower case. A symmetric pair counts once."""
    first, second = term.lower(), other.lower()
    is_ordered = relation.startswith("broader") or first < second
    return (first, second) if is_ordered else (second, first)


def untrained(pairs: set[Pair]) -> set[Pair]:
    """Without the training pairs, whatever their relation, order, capitals, hyphens or plurals."""
    trained = {frozenset(map(normalised, terms)) for _, *terms, _ in read_rows(TRAINING)}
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
    opened = Thesaurus(sys.argv[1])
    for heading, dictionary in (("all evidence", True), ("--no-dictionary", False)):
        by_type = exported(opened, dictionary)
        rows = [scored(relation, by_type[relation], heading) for relation in TYPES]
        table([heading, "pairs", "left out", "right by the labels", "right by the lists"], rows)
