"""A forest as it is stored and sent: without its text, and in columns that compress well."""

from dataclasses import replace

import numpy as np

from lexkin_shared.arrays.codec import compress, decompress
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.payloads.forest import ROOT, Forest

STEPS = 64  # in one unit of a stored score


def rounded(forest: Forest) -> Forest:
    """The forest with scores of whole steps.

    The first tree's are rounded up and all others down, so that it stays the best.
    """

    def whole(scores: Floats, is_first: Flags) -> Floats:
        return np.where(is_first, np.ceil(scores * STEPS), np.floor(scores * STEPS)) / STEPS

    in_first = np.zeros(len(forest.node_score), np.bool_)
    in_first[forest.arc_dependent[forest.arc_first]] = True
    return replace(
        forest,
        node_score=whole(forest.node_score, in_first),
        arc_context=whole(forest.arc_context, forest.arc_first),
    )


def pack(forest: Forest) -> bytes:
    """A `rounded` forest as bytes. Its pieces keep their ids, but not their text."""
    words, order = forest.words, _by_form(forest)

    def by_form(column: Ints) -> Ints:
        """A form mostly has the length, the lemma and the tag that it had before."""
        return _unsigned(np.diff(column[order], prepend=0))

    apart = np.where(forest.arc_head == ROOT, 0, forest.arc_head - _local_dependents(forest))
    packed = replace(
        forest,
        is_packed=True,
        source=replace(forest.source, texts=[]),
        words=replace(
            words,
            start=_unsigned(words.start - np.append(0, words.end)[:-1]),
            end=by_form(words.end - words.start),
            lemma=by_form(words.lemma),
            tag=by_form(words.tag),
        ),
        node_from=_unsigned(forest.node_from - np.append(0, forest.node_to)[:-1]),
        node_to=forest.node_to - forest.node_from,
        arc_head=_unsigned(apart),
        node_score=_unsigned(forest.node_score * STEPS),
        arc_context=_unsigned(forest.arc_context * STEPS),
    )
    return compress(packed)


def unpack(data: bytes) -> Forest:
    """The forest, with or without its text. A workspace of format 3 or earlier packed none."""
    if not (forest := decompress(data, Forest)).is_packed:
        return forest
    words, order = forest.words, _by_form(forest)
    length, lemma, tag = columns = np.empty((3, len(order)), np.int32)
    columns[:, order] = np.cumsum(_signed(np.stack([words.end, words.lemma, words.tag])), axis=1)
    end = np.cumsum(_signed(words.start) + length, dtype=np.int32)
    node_to = np.cumsum(_signed(forest.node_from) + forest.node_to).astype(np.int16)
    apart = _signed(forest.arc_head)
    return replace(
        forest,
        is_packed=False,
        words=replace(words, start=end - length, end=end, lemma=lemma, tag=tag),
        node_from=(node_to - forest.node_to).astype(np.int16),
        node_to=node_to,
        arc_head=np.where(apart == 0, ROOT, _local_dependents(forest) + apart).astype(np.int16),
        node_score=_signed(forest.node_score).astype(np.float32) / STEPS,
        arc_context=_signed(forest.arc_context).astype(np.float32) / STEPS,
    )


def _by_form(forest: Forest) -> Ints:
    kind = np.min_scalar_type(len(forest.words.forms))  # a narrow type is sorted by radix
    return np.argsort(forest.words.form.astype(kind), kind="stable")


def _local_dependents(forest: Forest) -> Ints:
    """By arc: its dependent, counted from the span's first node."""
    nodes = np.arange(len(forest.node_span), dtype=np.int32)
    return (nodes - forest.span_nodes[forest.node_span])[forest.arc_dependent]


def _unsigned(numbers: np.ndarray) -> np.ndarray:
    """0, -1, 1, -2, … as 0, 1, 2, 3, …, so that the higher bytes are nearly all zero."""
    whole = numbers.astype(np.int32)
    return np.asarray(whole << 1 ^ whole >> 31)


def _signed(numbers: np.ndarray) -> Ints:
    return np.asarray(numbers >> 1 ^ -(numbers & 1))
