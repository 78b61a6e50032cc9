"""The words that an analysed chart offers, and how likely each is among the tokenisations."""

from dataclasses import dataclass

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of, rows_of
from lexkin_shared.arrays.kernels import kernel
from lexkin_shared.payloads.chart import AnalysedChart

ROLES = 3  # a whole token, the first word of a multiword token, a later one


@dataclass(frozen=True)
class Candidates:
    """Every word that a chart offers.

    An option is a token edge with one of its splits. It has one word or several.
    """

    option_edge: Ints
    option_first: Ints  # atoms, inclusive; sorted by `option_first`
    option_last: Ints
    option_weight: Floats  # from the tokenizer and morph
    option_words: Ints  # offsets

    word_option: Ints
    word_type: Ints  # an index into `Analyses.word_form`
    word_part: Ints  # 0 for a whole token; 1, 2, … inside a multiword token
    word_class: Ints
    word_written: Ints  # the word itself or, for a correction, the one that it would replace

    @classmethod
    def of(cls, chart: AnalysedChart) -> "Candidates":
        tokens, analyses = chart.tokens, chart.analyses
        split, edge = rows_of(analyses.form_splits, tokens.edge_form)
        word_type, option = rows_of(analyses.split_words, split)
        sizes = np.diff(analyses.split_words)[split]
        part = (word_type - analyses.split_words[split][option] + 1) * (sizes[option] > 1)
        # Corrections come last, and belong to no option. An edge's first split is the whole token.
        fixes, word_offsets = chart.corrections, offsets_of(sizes)
        written = np.append(np.arange(len(option)), word_offsets[np.searchsorted(edge, fixes.edge)])
        word_type, option, part = np.append(word_type, fixes.word), option[written], part[written]
        return cls(
            option_edge=edge,
            option_first=tokens.edge_first[edge],
            option_last=tokens.edge_last[edge],
            option_weight=tokens.edge_weight[edge] + analyses.split_weight[split],
            option_words=word_offsets,
            word_option=option,
            word_type=word_type,
            word_part=part.astype(np.int32),
            word_class=tokens.edge_class[edge][option].astype(np.int32),
            word_written=written,
        )


def contested(first: Ints, last: Ints, atoms: int) -> Flags:
    """The options that share their first atom with another."""
    change = np.bincount(first, minlength=atoms + 1) - np.bincount(last + 1, minlength=atoms + 1)
    return np.cumsum(change)[first] > 1


def step_scores(first: Ints, last: Ints, score: Floats, atoms: int) -> Floats:
    """Each option's log-probability, given that the path reaches its start. Arrays: (options,)."""
    steps = np.full(len(first), -np.inf, np.float32)
    _set_steps(steps, first, last, score, np.full(atoms + 1, -np.inf))
    return steps


def path_posteriors(first: Ints, last: Ints, score: Floats, atoms: int) -> Floats:
    """Each option's share of all paths over the atoms. Arrays: (options,)."""
    shares = step_scores(first, last, score, atoms)
    _to_shares(shares, first, last, np.zeros(atoms + 1))
    return shares


@kernel
def _set_steps(steps: Floats, first: Ints, last: Ints, score: Floats, backward: Floats) -> None:
    """`backward` is by place between atoms. It gets the log-weight of all paths to the end."""
    backward[-1] = 0.0
    for i in range(len(first) - 1, -1, -1):
        backward[first[i]] = np.logaddexp(backward[first[i]], backward[last[i] + 1] + score[i])
    for i in range(len(first)):
        if backward[first[i]] > -np.inf:
            steps[i] = score[i] + backward[last[i] + 1] - backward[first[i]]


@kernel
def _to_shares(steps: Floats, first: Ints, last: Ints, reached: Floats) -> None:
    reached[0] = 1.0
    for i in range(len(first)):
        share = reached[first[i]] * np.exp(np.float64(steps[i]))
        steps[i] = share
        reached[last[i] + 1] += share
