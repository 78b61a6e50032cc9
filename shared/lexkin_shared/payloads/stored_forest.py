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
    apart = np.where(forest.arc_head == ROOT, 0, forest.arc_head - _local_dependents(forest))
    packed = replace(
        forest,
        is_packed=True,
        source=replace(forest.source, texts=[]),
        # A form mostly has the lemma and the tag that it had before.
        words=replace(
            words,
            lemma=_unsigned(np.diff(words.lemma[order], prepend=0)),
            tag=_unsigned(np.diff(words.tag[order], prepend=0)),
        ),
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
    lemma, tag = np.empty((2, len(order)), np.int32)
    lemma[order], tag[order] = np.cumsum(_signed(words.lemma)), np.cumsum(_signed(words.tag))
    apart = _signed(forest.arc_head)
    return replace(
        forest,
        is_packed=False,
        words=replace(words, lemma=lemma, tag=tag),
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
