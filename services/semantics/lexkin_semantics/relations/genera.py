"""Evidence from definitions: the class that one names is broader than the term that it defines."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator

from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.relations.taxonomy import Taxonomy
from lexkin_semantics.relations.usage import FieldUsage
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_shared.settings.choices import RelationType


def proposals(
    edition: Edition, table: EntryTable, taxonomy: Taxonomy, usage: FieldUsage
) -> Iterator[Proposal]:
    rows = read_table(edition.files.table("defining"), ["entry", "genus", "probability", "way"])
    by_pair = defaultdict(list)  # the likeliest definition first
    for x, y, probability, way in zip(*rows.to_pydict().values(), strict=True):
        if (
            y >= 0
            and table.is_common_noun(y)
            and table.kind(x) == "NOUN"
            and table.category[x] != "furniture"
        ):
            by_pair[x, y].append((probability, way))
    members, no_kind = Counter(y for _, y in by_pair), edition.language.words("no kind")
    for (x, y), found in by_pair.items():
        term, genus = table.with_head(x), table.with_head(y)
        if table.base[x] in no_kind or term[1] == table.base[y]:
            continue
        probability, way = found[0]
        features = {
            "the definition": math.log(probability / (1.01 - probability)),
            "definitions": math.log(len(found)),
            "members": math.log(members[y]),
            "members' share": math.log(members[y] / table.count[y]),
            "same head": table.head[x] == table.head[y],
            "vague": genus[1] in no_kind,
            "name": table.upos[x] == "PROPN",
            "X common": usage.commonness(x),
            "Y common": usage.commonness(y),
            "Y senses": taxonomy.ambiguity(genus),
            "kind": taxonomy.is_kind(term, genus),
            "reverse": taxonomy.is_kind(genus, term) and not taxonomy.is_kind(term, genus),
            "likeness": taxonomy.likeness(term, genus) or 0,
            "depth": taxonomy.depth(genus),
        }
        yield Proposal(RelationType.BROADER, "definition", x, y, way, features)
