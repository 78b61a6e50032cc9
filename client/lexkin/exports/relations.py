"""The relations and the definitions of abbreviations, as tables."""

from functools import cache
from typing import Any

import pyarrow

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_semantics.entries.statements import stated_example
from lexkin_semantics.relations.patterns import STATING
from lexkin_semantics.relations.proposals import STATED
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.store.storage import read_table, table_of
from lexkin_shared.linguistics.plain_forms import clean
from lexkin_shared.settings.choices import RelationType

_TEXT = pyarrow.string()
RELATIONS = pyarrow.schema(
    dict.fromkeys(("term", "relation", "other"), _TEXT)
    | {"confidence": pyarrow.float64()}
    | dict.fromkeys(("upos", "other_upos", "evidence", "document", "sentence"), _TEXT)
)


def relations(corpus: Corpus, with_dictionary: bool, min_confidence: float) -> Any:
    """One row for each relation from each side, with a sentence that states it if there is one."""
    name = cache(corpus.review.name)
    links = [
        link
        for link in corpus.review.all_links(with_dictionary)
        if link.confidence >= min_confidence
    ]
    sentences, rows = _sentences(corpus, links), []
    for link in sorted(links, key=lambda link: link.entry):
        (term, upos), (other, other_upos) = name(link.entry), name(link.other)
        evidence = "; ".join(f"{source}: {detail}" for source, detail in link.sources) or "contexts"
        stated = sentences.get((min(link[:2]), max(link[:2])), ("", ""))
        rows.append(
            (term, link.relation.value, other, link.confidence, upos, other_upos, evidence, *stated)
        )
    return table_of(rows, RELATIONS)


def _sentences(
    corpus: Corpus, links: list[Link]
) -> dict[tuple[EntryRow, EntryRow], tuple[str, str]]:
    """By pair: the document and the text of the best sentence that states its relation."""
    kinds = {
        link[:2]: STATING[link.relation]
        for link in links
        if any(source in STATED for source, _ in link.sources)
    }
    best: dict[tuple[EntryRow, EntryRow], dict[str, Any]] = {}
    for name in ("definitions", "statements"):
        table = read_table(corpus.entries.files.table(name))
        pairs = zip(table["x"].to_pylist(), table["y"].to_pylist(), strict=True)
        rows = table.filter(
            pyarrow.array([pair in kinds for pair in pairs], pyarrow.bool_())
        ).to_pylist()
        for row in sorted(rows, key=lambda row: (row.get("clean", True), row["quality"])):
            if row.get("kind", RelationType.ABBREVIATION) in kinds[row["x"], row["y"]]:
                best[min(row["x"], row["y"]), max(row["x"], row["y"])] = row
    in_order = sorted(best.items(), key=lambda item: item[1]["batch"])
    examples = ((pair, stated_example(corpus, row, pair[0])) for pair, row in in_order)
    return {pair: (clean(example.document), clean(example.text)) for pair, example in examples}


def abbreviations(corpus: Corpus) -> Any:
    """Every definition, as its document writes it, in the order of the corpus."""
    table = read_table(corpus.entries.files.table("definitions"))
    table = table.sort_by([(name, "ascending") for name in ("batch", "start", "x_at")])
    pairs, review = zip(table["x"].to_pylist(), table["y"].to_pylist(), strict=True), corpus.review
    kept = [review.allows(x, y, RelationType.ABBREVIATION) for x, y in pairs]
    return table.filter(pyarrow.array(kept, pyarrow.bool_())).select(["document", "short", "long"])
