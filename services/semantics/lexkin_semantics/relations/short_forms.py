"""Evidence from abbreviations: their definitions, and the long forms that those share."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.store.database import Database
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_shared.linguistics.plain_forms import is_acronym, shared_prefix
from lexkin_shared.settings.choices import RelationType

SAME_STEM, MAX_ENDING = 5, 4  # letters
_WORD = re.compile(r"[^\W_]+")


def defined(database: Database, edition: Edition, table: EntryTable) -> list[Proposal]:
    """One proposal for each short form with each of its long forms."""
    found = database.execute(f"""SELECT x, y, count(DISTINCT document), max(margin)
        FROM {edition.of_entries("definitions")} WHERE x <> y GROUP BY ALL ORDER BY ALL""")
    proposals = []
    for x, y, documents, margin in found.fetchall():
        short, long = table.term[x], table.term[y]
        features = {
            "documents": math.log(documents),
            "margin": margin,
            "acronym": is_acronym(short),
            "one letter": len(short) == 1,
        }
        proposals.append(
            Proposal(RelationType.ABBREVIATION, "definition", x, y, f"{long} ({short})", features)
        )
    return proposals


def wordings(table: EntryTable, definitions: list[Proposal]) -> Iterator[Proposal]:
    """Long forms of one abbreviation that are one meaning: `valproate` and `valproic acid`.

    Every word of the shorter must be in the longer, so two meanings are never joined.
    """
    longs = defaultdict(list)
    for definition in definitions:
        longs[definition.x].append(definition.y)
    for short, meanings in longs.items():
        for x, y in combinations(meanings, 2) if len(table.base[short]) > 1 else ():
            few, many = sorted((_WORD.findall(table.base[e].lower()) for e in (x, y)), key=len)
            if len(many) - len(few) <= 1 and all(
                any(_has_one_stem(a, b) for b in many) for a in few
            ):
                features: dict[str, float] = {"extra word": len(many) - len(few)}
                yield Proposal(
                    RelationType.VARIANT,
                    "abbreviation",
                    x,
                    y,
                    f"both are written {table.term[short]}",
                    features,
                )


def _has_one_stem(a: str, b: str) -> bool:
    short, long = sorted((a, b), key=len)
    has_ending = len(short) > 2 and long.startswith(short) and len(long) - len(short) <= MAX_ENDING
    return a == b or has_ending or shared_prefix(a, b) >= max(SAME_STEM, len(short) - 3)
