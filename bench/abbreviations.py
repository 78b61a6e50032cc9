"""Score the definitions of abbreviations: python bench/abbreviations.py FOLDER_FOR_WORKSPACES"""

import sys
from pathlib import Path

from setting import DATA, built, records, table

from lexkin import Thesaurus


def definitions(path: Path) -> set[tuple[str, ...]]:
    """Without case or spaces."""
    return {
        (row["document"], *("".join(row[side].lower().split()) for side in ("short", "long")))
        for row in records(path)
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    Thesaurus(built("abbreviations/ab3p", folder)).export("abbreviations", folder / "found.tsv")
    found = definitions(folder / "found.tsv")
    gold = definitions(DATA / "abbreviations" / "ab3p" / "gold.tsv")
    sizes = (len(found), len(gold), (len(found) + len(gold)) / 2)
    table(["precision", "recall", "F1"], [[f"{100 * len(found & gold) / n:.1f}" for n in sizes]])
