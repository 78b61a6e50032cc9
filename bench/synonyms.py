"""Score the same-meaning pairs on `biomed`: python bench/synonyms.py FOLDER_FOR_WORKSPACES"""

import sys
from pathlib import Path

from concepts import Concepts
from setting import built, records, table

from lexkin import Thesaurus
from lexkin_shared.settings.choices import SAME_MEANING

if __name__ == "__main__":
    folder, gold, rows = Path(sys.argv[1]), Concepts(), []
    thesaurus, out = Thesaurus(built("synonyms/biomed", folder)), folder / "relations.tsv"
    for name, dictionary in (("all evidence", True), ("--no-dictionary", False)):
        thesaurus.export("relations", out, dictionary=dictionary)
        pairs = [(r["term"], r["other"]) for r in records(out) if r["relation"] in SAME_MEANING]
        rows.append([name, *(f"{figure:.1f}" for figure in gold.precision_and_recall(pairs))])
    table(["", "precision", "recall"], rows)
