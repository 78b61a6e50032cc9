"""Evidence from a term's head: `heart failure` is a `failure`, and `groundwater` is `water`."""

import math
from collections.abc import Iterator
from itertools import takewhile

from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.relations.taxonomy import Taxonomy
from lexkin_semantics.relations.usage import FieldUsage
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.language import Language
from lexkin_shared.settings.choices import RelationType

MIN_ENDING = 4  # letters, of each word in a compound that is written as one


def of_phrases(
    table: EntryTable, usage: FieldUsage, taxonomy: Taxonomy, language: Language
) -> Iterator[Proposal]:
    """A term is narrower than the longest entry that it ends in or starts with, around its head."""
    heads, conjunctions = table.head.tolist(), language.words("conjunction")
    for x, words in table.phrases.items():
        if table.upos[x] != "NOUN" or words[-2] in conjunctions:
            continue
        shorter = (
            part for size in range(len(words) - 1, 0, -1) for part in (words[-size:], words[:size])
        )
        found = (y for part in shorter for y in table.by_base.get(" ".join(part), ()))
        y = next((y for y in found if heads[y] == heads[x] and table.upos[y] == "NOUN"), None)
        if y is None:
            continue
        features = {
            "termhood": float(table.score[x]),
            "head's count": math.log(table.count[y]),
            "count": math.log(table.count[x]),
        }
        detail = f"its head is {table.term[y]}"
        proposal = Proposal(RelationType.BROADER, "head", x, y, detail, features)
        if usage.is_term(x):
            proposal.named = "broader by field's head"
            features |= _in_dictionary(table, taxonomy, x, y) | {
                "head is a phrase": y in table.phrases,
                "head first": table.base[y].lower().split()[-1] != words[-1],
                "share": table.count[x] / max(table.count[y], table.count[x]),
            }
        yield proposal


def of_names(
    table: EntryTable, usage: FieldUsage, taxonomy: Taxonomy, language: Language
) -> Iterator[Proposal]:
    """A name may hold its class: `Hubble Space Telescope`, `Department of Agriculture`."""
    conjunctions = language.words("conjunction")
    for x, words in table.phrases.items():
        if table.upos[x] != "PROPN" or not usage.is_term(x):
            continue
        written = table.term[x].split()
        before_link = [*takewhile(lambda word: not word.islower() or word in conjunctions, written)]
        head = before_link[-1].lower() if 0 < len(before_link) < len(words) else words[-1]
        for y in [y for y in table.by_base.get(head, ()) if table.upos[y] == "NOUN"][:1]:
            features = _in_dictionary(table, taxonomy, x, y) | {
                "words": math.log(len(words)),
                "opens in lower case": not before_link,
                "Y common": usage.commonness(y),
            }
            detail, rule = f"its head is {table.term[y]}", "broader by name's head"
            yield Proposal(RelationType.BROADER, "head", x, y, detail, features, named=rule)


def of_words(
    table: EntryTable, usage: FieldUsage, taxonomy: Taxonomy, language: Language
) -> Iterator[Proposal]:
    """A term of one word that is a prefix or a word before a noun: `exoplanet`, `fuelwood`."""
    prefixes = language.words("narrowing")
    for x in filter(usage.is_term, range(len(table.base))):
        word = table.base[x]
        if table.upos[x] != "NOUN" or x in table.phrases or not word.islower():
            continue
        for at in range(2, len(word) - MIN_ENDING + 1):
            start, ending = word[:at].removesuffix("-"), word[at:]
            nouns = [y for y in table.by_base.get(ending, ()) if table.upos[y] == "NOUN"]
            is_word = len(start) >= MIN_ENDING and start in table.by_base
            if nouns and (is_word or start in prefixes):
                y = nouns[0]
                features = _in_dictionary(table, taxonomy, x, y) | {
                    "prefix": start in prefixes,
                    "hyphen": "-" in word,
                    "commoner head": table.count[y] > table.count[x],
                }
                detail = f"it ends in {table.term[y]}"
                yield Proposal(RelationType.BROADER, "ending", x, y, detail, features)
                break


def _in_dictionary(table: EntryTable, taxonomy: Taxonomy, x: int, y: int) -> dict[str, float]:
    """A dictionary that has `black hole` can tell that it is no `hole`."""
    is_known = taxonomy.knows(table.base[x]) and taxonomy.knows(table.base[y])
    is_kind = is_known and taxonomy.is_kind(table.with_head(x), table.with_head(y))
    return {"kind": is_kind, "no kind in dictionary": is_known and not is_kind}
