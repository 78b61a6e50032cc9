"""The chart: one batch of text as flat columns, growing from stage to stage."""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of

PIECE_BREAK = "\n\n"
WORD_BREAK = "\t"  # between the words of a multiword token whose words were given

CHART_SPAN = 256  # the longest span for the chart decoder, whose worst case takes cubic time


@dataclass(frozen=True)
class Texts:
    """A batch of text. A piece is a whole document, or a long one's run of paragraphs."""

    ids: list[str]  # each piece's document
    texts: list[str]
    offsets: list[int]  # where each piece starts in its document, in characters

    @classmethod
    def of(cls, text: str) -> "Texts":
        return cls(["text"], [text], [0])

    @cached_property
    def joined(self) -> str:
        """The string that a chart's character offsets point into."""
        return PIECE_BREAK.join(self.texts)

    @cached_property
    def starts(self) -> Ints:
        """Where each piece starts in `joined`."""
        return offsets_of([len(text) + len(PIECE_BREAK) for text in self.texts])[:-1]

    @cached_property
    def shifts(self) -> Ints:
        """By piece: what turns an offset into `joined` into one into the piece's document."""
        return np.array(self.offsets, np.int64) - self.starts

    def piece_at(self, places: Ints | int) -> Ints:
        """The piece that holds each of these offsets into `joined`."""
        return np.asarray(np.searchsorted(self.starts, places, "right") - 1)


class Gap(IntEnum):
    """What follows an atom."""

    NONE = 0
    SPACE = 1
    SENTENCE = 2  # a sentence end that came with the input
    PARAGRAPH = 3
    FORCED = 4  # added to NONE or SPACE: an overlong sentence was split here


@dataclass(frozen=True)
class TokenChart:
    """Every tokenisation of a batch. Atoms are the finest segmentation; edges span atoms."""

    source: Texts
    forms: list[str]  # the distinct surface strings of atoms and edges
    classes: list[str]
    given: bool  # the words came with the input: no stage may split or join them

    atom_start: Ints  # character offsets into `source.joined`
    atom_end: Ints
    atom_form: Ints
    atom_gap: Ints  # a `Gap`
    boundary: Floats  # log-odds that a sentence ends after the atom: +inf sure, -inf impossible

    edge_first: Ints  # atoms, inclusive; edges are sorted by (first, last)
    edge_last: Ints
    edge_form: Ints
    edge_class: Ints
    edge_unknown: Flags  # a word that the lexicon lacks
    edge_weight: Floats  # log-odds against its atoms as separate tokens

    @property
    def unknown_words(self) -> int:
        return int(self.edge_unknown[self.edge_first == self.edge_last].sum())

    @property
    def unknown_share(self) -> float:
        return self.unknown_words / max(len(self.atom_start), 1)

    @cached_property
    def spans(self) -> Ints:
        """Offsets into the atoms: the stretches between sure sentence ends."""
        return np.append(0, np.flatnonzero(self.boundary == np.inf) + 1).astype(np.int32)


@dataclass(frozen=True)
class Analyses:
    """The readings of each distinct form: form → splits → words → analyses.

    A split is one way to divide a token into words. Most forms have one split of one word;
    `its` has two. Every form has a split, and every word has an analysis.
    """

    form_splits: Ints  # offsets, by `TokenChart.forms` and then by corrected form
    split_weight: Floats  # log-probability among the form's splits
    split_words: Ints  # offsets
    word_form: list[str]  # as written in the text, wherever the word is a part of the token
    word_listed: Flags  # by the user, so that the parser adds no analysis of its own
    word_analyses: Ints  # offsets
    lemma: Ints
    tag: Ints
    weight: Floats  # log-probability among the word's analyses
    lemmas: list[str]
    tags: list[str]  # "UPOS\tXPOS\tFEATS", with the features that the form alone decides
    guessed_lemmas: list[str] = field(default_factory=list)  # that no known analysis has


@dataclass(frozen=True)
class Corrections:
    """Known words that unknown tokens may stand for."""

    edge: Ints
    word: Ints  # an index into `Analyses.word_form`
    weight: Floats  # log-odds against the token as it is written

    @classmethod
    def none(cls) -> "Corrections":
        return cls(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.float32))


@dataclass(frozen=True)
class AnalysedChart:
    tokens: TokenChart
    analyses: Analyses
    corrections: Corrections = field(default_factory=Corrections.none)
