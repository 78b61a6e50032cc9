"""Score the ranking of terms on ACTER: python bench/terms.py FOLDER_FOR_WORKSPACES"""

import sys
from pathlib import Path

from setting import DATA, built, records, table

from lexkin import Thesaurus

FIELDS = ("corp", "equi", "wind")


def scored(field: str, folder: Path) -> list[object]:
    """The list is cut at the gold list's length, so that precision and recall are equal."""
    gold = {row["term"] for row in records(DATA / "terms" / field / "terms.tsv")}
    terms = Thesaurus(built(f"terms/{field}", folder)).terms(2 * len(gold))
    ranked = list(dict.fromkeys(form.lower() for term in terms for form in term.forms))
    right = [len(gold.intersection(ranked[:size])) for size in (100, len(gold))]
    return [field, right[0], f"{100 * right[1] / len(gold):.1f}"]


if __name__ == "__main__":
    table(["field", "first 100", "F1"], [scored(field, Path(sys.argv[1])) for field in FIELDS])
