"""One language's sides of a block of pairs: their text, their words, and the entries in them."""

from dataclasses import dataclass

import numpy as np

from lexkin_semantics.search.index import NO_WORD, Index, ranges
from lexkin_semantics.search.places import BatchText
from lexkin_semantics.store.ids import NO_ENTRY
from lexkin_semantics.store.sorted_table import SortedTable
from lexkin_semantics.store.stored_text import StoredText
from lexkin_semantics.translations.alignment import Alignment
from lexkin_semantics.translations.files import SIDE_BITS
from lexkin_shared.arrays.columns import Flags, Ints, offsets_of, owners

Columns = dict[str, Ints]
_MODIFYING = ("amod", "compound", "nmod")


@dataclass(frozen=True)
class Sides:
    """Offsets count characters in `text`, which has all the sides, one after another."""

    index: Index
    text: str
    numbers: Ints  # by side: its batch and its row there
    starts: Ints  # by side

    side: Ints  # by word, like the next seven
    type: Ints
    head: Ints  # a word's row; the root has its own
    modifies: Flags  # it is a noun's modifier
    opens_sentence: Flags
    start: Ints
    end: Ints
    entry: Ints  # or NO_ENTRY

    term_start: Ints  # by occurrence of a term, like the next two
    term_end: Ints
    term_entry: Ints

    @classmethod
    def read(cls, alignment: Alignment, language: str, numbers: Ints) -> "Sides":
        """These sides, which are in order."""
        part = alignment.part_of(language)
        index, entry_of = Index(part.run.index), np.load(part.entries.entry_of, "r")
        places = SortedTable(alignment.files.terms(language)) if part.has_model else None
        texts, words, terms = list[str](), list[Columns](), list[Columns]()
        for number in np.unique(numbers >> SIDE_BITS).tolist():
            name = part.finished.batches[number].name
            batch = BatchText.read(part.run.trees(name), StoredText(alignment.workspace.text(name)))
            pieces = numbers[numbers >> SIDE_BITS == number] - (number << SIDE_BITS)
            words.append(_words(batch, pieces, len(texts), int(index.batch_words[number])))
            terms.append(_terms(batch, pieces, len(texts), places.rows(number) if places else None))
            texts += [batch.source.of(piece) for piece in pieces.tolist()]
        word, term = _joined(words), _joined(terms)
        starts = offsets_of([len(text) + 1 for text in texts])[:-1].astype(np.int64)
        place, types = word["place"], index.type[word["place"]].astype(np.int64)
        ids = index.type_word[types]
        return cls(
            index=index,
            text="\n".join(texts),
            numbers=numbers,
            starts=starts,
            side=word["side"],
            type=types,
            head=np.arange(len(place)) + index.head[place],
            modifies=np.array([r.startswith(_MODIFYING) for r in index.arcs])[index.arc[place]],
            opens_sentence=np.diff(index.sentence_at(place), prepend=-1) != 0,
            start=starts[word["side"]] + word["start"],
            end=starts[word["side"]] + word["end"],
            entry=np.where(ids == NO_WORD, NO_ENTRY, np.append(entry_of, NO_ENTRY)[ids]),
            term_start=starts[term["side"]] + term["start"],
            term_end=starts[term["side"]] + term["end"],
            term_entry=np.asarray(entry_of[term["word"]]),
        )


def _words(batch: BatchText, pieces: Ints, first_side: int, first_place: int) -> Columns:
    first, stop = batch.piece.searchsorted(pieces), batch.piece.searchsorted(pieces, "right")
    rows = ranges(first, stop)
    return {
        "side": first_side + owners(offsets_of(stop - first)),
        "place": first_place + rows,
        "start": batch.start[rows],
        "end": batch.end[rows],
    }


def _terms(batch: BatchText, pieces: Ints, first_side: int, found: Columns | None) -> Columns:
    found = found or dict.fromkeys(("start", "size", "word"), np.zeros(0, np.int64))
    piece = batch.source.piece_at(found["start"])
    kept = np.isin(piece, pieces)
    start = (
        found["start"][kept] + (np.array(batch.source.offsets) - batch.source.starts)[piece[kept]]
    )
    return {
        "side": first_side + pieces.searchsorted(piece[kept]),
        "start": start,
        "end": start + found["size"][kept],
        "word": found["word"][kept],
    }


def _joined(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
