"""The sentences behind a count.

A word's come from the search index, and a term's from its table of uses.
"""

from collections.abc import Sequence

import numpy as np

from lexkin_semantics.corpus import asked, occurrences
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.corpus.relation_names import NEARBY
from lexkin_semantics.examples import indexed
from lexkin_semantics.examples.indexed import Tally
from lexkin_semantics.results import Change, Example
from lexkin_semantics.search.subcorpus import Subcorpus
from lexkin_semantics.store.ids import WordId
from lexkin_semantics.store.sorted_table import Columns
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.stored_text import stored_text
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.tree_files import read_trees
from lexkin_semantics.words.links import INVERSE, SYMMETRIC
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.errors import UnknownWordError
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.payloads.forest import Trees


def examples(
    corpus: Corpus,
    text: str,
    relation: str | None = None,
    collocate: str | None = None,
    top: int = 10,
    skip: int = 0,
    part: Subcorpus | None = None,
) -> list[Example]:
    """Sentences with the word, good examples first.

    `relation` is as a sketch gives it, or its heading there.
    """
    word = asked.content_word(corpus, text)
    if collocate is None and relation is None:
        return word_examples(corpus, word, part, top, skip)
    if relation == NEARBY and collocate:
        if corpus.uses.are_indexed(word, other := asked.content_word(corpus, collocate)):
            found = indexed.nearby(corpus, word, other, part)
            return indexed.best(corpus, found, top, skip)
        if corpus.uses.are_indexed(word) or corpus.uses.are_indexed(other):
            return _term_near_word(corpus, word, other, part, top, skip)
        return _best(corpus, _nearby(corpus, word, other), part, top, skip)
    others, relations = _collocates(corpus, collocate), corpus.links.named(relation, word)
    return linked_examples(corpus, word, relations, others, part, top, skip)


def _collocates(corpus: Corpus, text: str | None) -> list[WordId]:
    if text is None:
        return []
    others = asked.readings(corpus, text) or [asked.content_word(corpus, text)]
    return [other for other in others if corpus.words[other].key == text] or others


def tally(
    corpus: Corpus, text: str, relation: str | None, collocate: str | None, part: Subcorpus | None
) -> Tally:
    """How much `examples` has to choose from."""
    word, are_indexed = asked.content_word(corpus, text), corpus.uses.are_indexed
    if collocate is None and relation is None:
        if are_indexed(word):
            return indexed.tally(corpus, indexed.alone(corpus, word, part))
        rows = corpus.uses.table(word).rows(word)
    elif relation == NEARBY and collocate:
        if are_indexed(word, other := asked.content_word(corpus, collocate)):
            return indexed.tally(corpus, indexed.nearby(corpus, word, other, part))
        is_mixed = are_indexed(word) or are_indexed(other)
        rows = (_term_rows_near_word if is_mixed else _nearby)(corpus, word, other)
    else:
        others, relations = _collocates(corpus, collocate), corpus.links.named(relation, word)
        if are_indexed(word, *others[:1]):
            return indexed.tally(corpus, indexed.linked(corpus, word, relations, others, part))
        rows = _linked(corpus, word, relations, others)
    rows = _where(rows, occurrences.is_in(corpus, rows, part)) if part else rows
    sentences = rows["batch"].astype(np.int64) << 32 | rows["sentence"]
    return Tally(len(sentences), len(np.unique(sentences)))


def word_examples(
    corpus: Corpus, word: WordId, part: Subcorpus | None, top: int, skip: int = 0
) -> list[Example]:
    if corpus.uses.are_indexed(word):
        return indexed.best(corpus, indexed.alone(corpus, word, part), top, skip)
    return _best(corpus, _alone(corpus.uses.table(word).rows(word)), part, top, skip)


def examples_of_each(
    corpus: Corpus, words: Sequence[WordId], top: int
) -> dict[WordId, list[Example]]:
    """The `word_examples` of many words. They are read in the corpus's order, each batch once."""
    places: dict[tuple[WordId, int], int] = {}  # by word and rank, like the next two
    rows: dict[tuple[WordId, int], dict[str, int]] = {}
    for word in words:
        if corpus.uses.are_indexed(word):
            best = indexed.best_places(corpus, indexed.alone(corpus, word, None), top)
            places |= {(word, rank): place for rank, (place, _) in enumerate(best)}
        else:
            uses = _alone(corpus.uses.table(word).rows(word))
            best_rows = _best_rows(corpus, uses, None, top, 0)
            rows |= {(word, rank): row for rank, row in enumerate(best_rows)}
    read = {}
    for key in sorted(places, key=places.__getitem__):
        read[key] = indexed.example_of(corpus, places[key])
    for key in sorted(rows, key=lambda key: rows[key]["batch"]):
        read[key] = example_at(corpus, rows[key])
    return {word: [read[word, n] for n in range(top) if (word, n) in read] for word in words}


def _alone(uses: Columns) -> Columns:
    return _as_seen(uses, from_head=False) | {"other_length": np.zeros_like(uses["length"])}


def linked_examples(
    corpus: Corpus,
    word: WordId,
    relations: list[int],
    others: list[WordId],
    part: Subcorpus | None,
    top: int,
    skip: int = 0,
) -> list[Example]:
    """Sentences with the word in one of the relations, to one of the `others` if any are given."""
    if corpus.uses.are_indexed(word, *others[:1]):
        found = indexed.linked(corpus, word, relations, others, part)
        return indexed.best(corpus, found, top, skip)
    return _best(corpus, _linked(corpus, word, relations, others), part, top, skip)


def _best(
    corpus: Corpus, rows: Columns, part: Subcorpus | None, top: int, skip: int
) -> list[Example]:
    return [example_at(corpus, row) for row in _best_rows(corpus, rows, part, top, skip)]


def _best_rows(
    corpus: Corpus, rows: Columns, part: Subcorpus | None, top: int, skip: int
) -> list[dict[str, int]]:
    rows = _where(rows, occurrences.is_in(corpus, rows, part)) if part else rows
    _, once = np.unique(rows["batch"].astype(np.int64) << 32 | rows["sentence"], return_index=True)
    scatter = indexed.scattered(rows["batch"][once], rows["sentence"][once])
    best = once[np.lexsort((scatter, -rows["quality"][once].astype(np.int32)))][skip : skip + top]
    return [{name: int(column[i]) for name, column in rows.items()} for i in best]


def plain_examples(corpus: Corpus, uses: Columns, rows: Ints) -> list[Example]:
    """These rows of the index, with only the word marked."""
    seen = _alone(uses)
    return [
        example_at(corpus, {name: int(column[i]) for name, column in seen.items()}) for i in rows
    ]


def changes(corpus: Corpus, top: int = 10, skip: int = 0) -> list[Change]:
    """The attachments that the rounds changed, the surest first."""
    table = read_table(corpus.run.thesaurus / "changes.parquet").sort_by([("share", "descending")])
    rows = table.slice(skip, top).to_pylist()
    return [
        Change(
            row["word"],
            row["link"],
            row["head"],
            row["former_head"],
            example_at(corpus, _as_seen(row, False)),
        )
        for row in rows
    ]


def tree(corpus: Corpus, address: str) -> Trees:
    """The tree of the sentence that an example names."""
    batches = corpus.finished.batches
    number, _, sentence = address.removeprefix(corpus.prefix).partition("-")
    if (
        number.isdecimal()
        and sentence.isdecimal()
        and len(address) < 20
        and int(number) < len(batches)
    ):
        batch = batches[int(number)].name
        found = read_trees(corpus.run.trees(batch), source_of(corpus, batch), int(sentence))
        if len(found.head):
            return found
    raise UnknownWordError(f"the corpus has no sentence {address!r}")


def source_of(corpus: Corpus, batch: str) -> Texts:
    return read_source(corpus.workspace.text(batch))


def _as_seen(uses: Columns, from_head: bool) -> Columns:
    """Rows of the index, with `word` and `other` in place of the dependent and its head."""
    first, second = ("head", "word") if from_head else ("word", "head")
    rows = {name: uses[name] for name in ("quality", "batch", "sentence", "start", "length")}
    for side, stored in (("word", first), ("other", second)):
        rows |= {f"{side}_{part}": uses[f"{stored}_{part}"] for part in ("at", "length")}
    return rows


def _linked(corpus: Corpus, word: WordId, relations: list[int], others: list[WordId]) -> Columns:
    """The word's uses in these relations and with these collocates, as dependent or as head."""
    ids = {name: index for index, name in enumerate(corpus.links.relations)}
    names = [corpus.links.relations[r] for r in relations]
    upward = [
        ids[n.removeprefix(INVERSE)] for n in names if n.startswith(INVERSE) or n == SYMMETRIC
    ]
    downward = [ids[name] for name in names if not name.startswith(INVERSE)]
    uses = corpus.uses.table(word, *others[:1])
    rows = uses.rows(word)
    wanted: dict[str, Sequence[int]] = {"head": [word], "relation": downward}
    kept = np.isin(rows["relation"], upward)
    if others:
        wanted["word"] = others
        kept &= np.isin(rows["head"], others)
    parts = [_as_seen(_where(rows, kept), from_head=False)]
    if downward:
        parts.append(_as_seen(uses.matching(wanted), from_head=True))
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _nearby(corpus: Corpus, word: WordId, other: WordId) -> Columns:
    """The sentences that hold both words."""
    ours, theirs = (corpus.uses.table(number).rows(number) for number in (word, other))
    addresses = (uses["batch"].astype(np.int64) << 32 | uses["sentence"] for uses in (ours, theirs))
    _, first, second = np.intersect1d(*addresses, return_indices=True)
    rows = _as_seen(_where(ours, first), from_head=False)
    return rows | {f"other_{part}": theirs[f"word_{part}"][second] for part in ("at", "length")}


def _term_rows_near_word(corpus: Corpus, first: WordId, second: WordId) -> Columns:
    """One is a term and one a word: the term's uses in sentences with the word, and its place."""
    word, term = sorted((first, second))
    uses, index = corpus.uses.table(term).rows(term), corpus.index
    starts, place = occurrences.sentence_starts(corpus, uses), np.full(len(uses["word"]), -1)
    for found in filter(len, occurrences.places(corpus, word)):
        near = found.take(found.searchsorted(starts), mode="clip")
        place = np.where(index.sentences[index.sentence_at(near)] == starts, near, place)
    return _where(_as_seen(uses, from_head=False) | {"place": place}, place >= 0)


def _term_near_word(
    corpus: Corpus, first: WordId, second: WordId, part: Subcorpus | None, top: int, skip: int
) -> list[Example]:
    """The best sentences that hold both, of which one is a term and one a word."""
    term, rows = max(first, second), _term_rows_near_word(corpus, first, second)

    def example(row: dict[str, int]) -> Example:
        found = indexed.example_of(corpus, row["place"])
        at, length = found.word_start - found.start, found.word_end - found.word_start
        if first == term:
            return example_at(corpus, row | {"other_at": at, "other_length": length})
        of_term = {"other_at": row["word_at"], "other_length": row["word_length"]}
        return example_at(corpus, row | of_term | {"word_at": at, "word_length": length})

    return list(map(example, _best_rows(corpus, rows, part, top, skip)))


def _where(columns: Columns, rows: np.ndarray) -> Columns:
    return {name: column[rows] for name, column in columns.items()}


def example_at(corpus: Corpus, row: dict[str, int]) -> Example:
    """The sentence at a place, with up to two stretches marked: `word` and `other`."""
    source = stored_text(corpus.workspace.text(corpus.finished.batches[row["batch"]].name))
    piece = int(source.piece_at(row["start"]))
    within = row["start"] - int(source.starts[piece])
    start = source.offsets[piece] + within
    word, other = start + row["word_at"], start + row["other_at"]
    return Example(
        document=source.ids[piece],
        text=source.of(piece)[within : within + row["length"]],
        start=start,
        end=start + row["length"],
        word_start=word,
        word_end=word + row["word_length"],
        collocate_start=other if row["other_length"] else None,
        collocate_end=other + row["other_length"] if row["other_length"] else None,
        sentence=f"{corpus.prefix}{row['batch']}-{row['sentence']}",
    )
