"""What a search over a document is given."""

from dataclasses import dataclass

from lexkin_shared.arrays.columns import Floats, Ints


@dataclass(frozen=True)
class Problem:
    """Choose one sense for each word, so that their own scores and their relatedness are high."""

    word_senses: Ints  # offsets; a word's senses come best first
    sentence: Ints  # by word, counted from 0
    score: Floats  # by sense: its score less the best of its word's
    synset: Ints  # by sense: its row in `related`
    related: Floats  # (synsets, synsets), on the scale of `score`
