"""Score the same-meaning pairs on `biomed`: python bench/synonyms.py FOLDER_FOR_WORKSPACES"""

import sys
from pathlib import Path

from concepts import Concepts, Score
from setting import built, records, table

from lexkin import Thesaurus
from lexkin_shared.settings.choices import SAME_MEANING

GROUPS = {relation.value: [relation] for relation in SAME_MEANING} | {"all three": SAME_MEANING}


def figures(score: Score) -> list[str]:
    return [
        f"{score.pairs:,}",
        f"{score.judged:,}",
        f"{score.right:,}",
        f"{score.right / score.judged:.1%}",
        f"{score.recalled / score.wanted:.1%} of {score.wanted:,}",
    ]


if __name__ == "__main__":
    folder, gold = Path(sys.argv[1]), Concepts()
    thesaurus, out = Thesaurus(built("synonyms/biomed", folder)), folder / "relations.tsv"
    for heading, dictionary in (("all evidence", True), ("--no-dictionary", False)):
        thesaurus.export("relations", out, dictionary=dictionary)
        exported, rows = records(out), []
        for name, relations in GROUPS.items():
            pairs = [
                (row["term"], row["other"]) for row in exported if row["relation"] in relations
            ]
            rows.append([name, *figures(gold.score(pairs))])
        table([heading, "pairs", "judged", "right", "precision", "recall"], rows)
