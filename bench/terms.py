"""Score the ranking of terms on ACTER: python bench/terms.py FOLDER_FOR_WORKSPACES"""

import sys
from pathlib import Path

from setting import DATA, built, records, table

from lexkin import Thesaurus

FIELDS, FIRST = ("corp", "equi", "wind"), 100

Ranking = list[list[str]]  # each term's forms in lower case, the best term first


def right_terms(ranking: Ranking, gold: set[str]) -> int:
    """How many of the first terms have a form in the gold list.

    A term counts once, however many forms it has. So does a word that is listed under two parts of
    speech: an entry that shares a form with an earlier one is passed over.
    """
    seen, verdicts = set[str](), []
    for forms in ranking:
        if seen.isdisjoint(forms):
            verdicts.append(not gold.isdisjoint(forms))
        seen.update(forms)
    return sum(verdicts[:FIRST])


def f1_of_forms(ranking: Ranking, gold: set[str]) -> float:
    """The gold lists each form apart. As many forms are taken, so precision equals recall."""
    ranked = list(dict.fromkeys(form for forms in ranking for form in forms))
    return 100 * len(gold.intersection(ranked[: len(gold)])) / len(gold)


def scored(field: str, folder: Path) -> list[object]:
    gold = {row["term"] for row in records(DATA / "terms" / field / "terms.tsv")}
    terms = Thesaurus(built(f"terms/{field}", folder)).terms(2 * len(gold))
    ranking = [[form.lower() for form in term.forms] for term in terms]
    return [field, right_terms(ranking, gold), f"{f1_of_forms(ranking, gold):.1f}"]


if __name__ == "__main__":
    rows = [scored(field, Path(sys.argv[1])) for field in FIELDS]
    table(["field", f"right terms in the first {FIRST}", "F1 of the forms"], rows)
