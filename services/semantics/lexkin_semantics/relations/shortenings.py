"""Evidence from terms that writers cut short, without ever defining the short form."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.language import Language
from lexkin_shared.settings.choices import RelationType

LIKELY_KIND = 0.5  # the probability from which a broader term counts as an entry's class


def headless(table: EntryTable, language: Language, direct: list[Proposal]) -> Iterator[Proposal]:
    """`oak tree` and `oak`: the last word only names the class of the rest."""
    classifiers = language.words("classifier")
    classes = {
        (link.x, table.base[link.y].lower().split()[-1])
        for link in direct
        if link.relation == RelationType.BROADER and link.probability >= LIKELY_KIND
    }
    for x, base in enumerate(table.base):
        rest, _, last = base.lower().rpartition(" ")
        for y in [y for y in table.by_base.get(rest, ()) if table.kind(y) == "NOUN"][:1]:
            is_member, is_plain = (y, last) in classes, table.term[y].islower()
            if is_member or (last in classifiers and (" " in rest or not is_plain)):
                features = {
                    "member": is_member,
                    "classifier": last in classifiers,
                    "plain": is_plain,
                    "phrase": " " in rest,
                    "share": math.log(min(table.count[x] / table.count[y], 1)),
                    "termhood": float(table.score[y]),
                }
                yield Proposal(
                    RelationType.VARIANT, "shortening", x, y, f"without {last}", features
                )


def initials(table: EntryTable, language: Language) -> Iterator[Proposal]:
    """`Escherichia coli` and `E. coli`, if only one name has that initial and that last word."""
    capital, small = language.orthography.capital, language.orthography.small_letter
    binomial = re.compile(rf"({capital})(\.|{small}{{3,}}) ({small}{{4,}})")
    by_species = defaultdict(list)
    for entry, term in enumerate(table.term):
        if found := binomial.fullmatch(term):
            by_species[found[1], found[3], found[2] == "."].append(entry)
    for (initial, species, is_short), shorts in by_species.items():
        longs = by_species.get((initial, species, False), [])
        if is_short and len(longs) == 1:
            detail = f"{initial}. stands for {table.term[longs[0]].split()[0]}"
            yield Proposal(RelationType.VARIANT, "initial", shorts[0], longs[0], detail, {})
