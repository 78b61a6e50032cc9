"""Corrected spellings in the parser, as more words in the lattice."""

from dataclasses import replace

import numpy as np

from lexkin_parser.forest.lattice import Lattice
from lexkin_parser.network.candidates import Candidates
from lexkin_parser.network.scoring import Scoring
from lexkin_shared.arrays.columns import Ints, intern, offsets_of, owners
from lexkin_shared.linguistics.tags import features_of, with_features
from lexkin_shared.payloads.chart import AnalysedChart
from lexkin_shared.payloads.forest import Words


def with_corrections(
    lattice: Lattice, candidates: Candidates, chart: AnalysedChart, scoring: Scoring
) -> Lattice:
    """The lattice with the speller's corrections as more words.

    Each correction lies beside the word as it was written, if that is still in the lattice.
    """
    place = np.full(len(candidates.word_type), -1)
    place[lattice.words] = np.arange(len(lattice.words))
    added = np.flatnonzero(candidates.word_written != np.arange(len(place)))
    beside = place[candidates.word_written[added]]
    kept = beside >= 0
    added, odds, beside = added[kept], chart.corrections.weight[kept], beside[kept]
    if not len(added):
        return lattice
    rows = np.append(np.arange(len(lattice.words)), beside)
    odds = np.append(np.zeros(len(lattice.words)), odds)
    share = (odds - np.log(np.bincount(rows, np.exp(odds)))[rows]).astype(np.float32)
    order = np.argsort(rows, kind="stable")
    rows, share = rows[order], share[order]
    return replace(
        lattice,
        words=np.append(lattice.words, added)[order],
        word_from=lattice.word_from[rows],
        word_to=lattice.word_to[rows],
        word_score=lattice.word_score[rows] + share / np.float32(scoring.sharpness),
        word_presence=lattice.word_presence[rows] + share,
        span_words=offsets_of(np.bincount(owners(lattice.span_words)[rows])),
    )


def as_written(words: Words, written: Ints) -> Words:
    """The words with their written forms.

    A corrected word gets back the form that it was written in, and is marked as a typo.
    """
    rows = np.flatnonzero(words.form != written)
    if not len(rows):
        return words
    tags = [words.tags[tag] for tag in words.tag[rows].tolist()]
    marked, more = intern(with_features(tag, {*features_of(tag), "Typo=Yes"}) for tag in tags)
    meant, corrections = intern(["", *(words.forms[form] for form in words.form[rows].tolist())])
    tag, correction = words.tag.copy(), np.zeros(len(written), np.int32)
    tag[rows], correction[rows] = marked + len(words.tags), meant[1:]
    return replace(
        words,
        form=written,
        tag=tag,
        tags=[*words.tags, *more],
        correction=correction,
        corrections=corrections,
    )
