"""The lattice of words that are still in play once the network has scored tokens and boundaries."""

from dataclasses import dataclass

import numpy as np

from lexkin_parser.network.candidates import contested, path_posteriors, step_scores
from lexkin_parser.network.context import EncodedChart
from lexkin_parser.network.scoring import Scoring
from lexkin_shared.arrays.columns import Floats, Ints, offsets_of, rows_of
from lexkin_shared.payloads.chart import TokenChart

MAX_STRAY_COST = 5.0
_DECISIVE = 1e3  # scores times this put all the probability on the best path


@dataclass(frozen=True)
class Lattice:
    """Words between positions, sorted by where they start. Positions restart in each span."""

    words: Ints  # into the candidates
    word_from: Ints
    word_to: Ints
    word_score: Floats
    word_presence: Floats  # the log-probability that the word is on the path
    span_words: Ints  # offsets
    span_positions: Ints  # offsets
    boundary: Floats  # by position


def _stray_stops(tokens: TokenChart, log_odds: Floats) -> Floats:
    """By atom: a full stop is a token of its own only as far as it ends a sentence."""
    is_stop = np.array([form == "." for form in tokens.forms], np.bool_)[tokens.atom_form]
    cost = np.minimum(np.logaddexp(0, -log_odds[1:]), MAX_STRAY_COST)
    return np.where(is_stop & np.isfinite(log_odds[1:]), -cost, 0)


def build_lattice(tokens: TokenChart, context: EncodedChart, scoring: Scoring) -> Lattice:
    candidates, atoms = context.candidates, len(tokens.atom_start)
    first, last = candidates.option_first, candidates.option_last
    rivals = np.flatnonzero(contested(first, last, atoms)[candidates.word_option])
    rivals = rivals[rivals < candidates.option_words[-1]]
    added = np.zeros(len(first))
    np.add.at(added, candidates.word_option[rivals], context.token_scores(rivals))
    log_odds = np.append(np.float32(np.inf), tokens.boundary)  # by place before an atom
    doubtful = np.flatnonzero(np.isfinite(log_odds))
    log_odds[doubtful] += context.boundary_scores(doubtful - 1) + scoring.boundary_bias
    added += _stray_stops(tokens, log_odds)[last] * (first == last)
    score = (candidates.option_weight + added).astype(np.float32)
    posterior = path_posteriors(first, last, score, atoms)
    on_best_path = path_posteriors(first, last, score * np.float32(_DECISIVE), atoms) > 1e-3
    options = np.flatnonzero((posterior > np.exp(-scoring.beam / scoring.token)) | on_best_path)
    steps = step_scores(first[options], last[options], score[options], atoms)
    # Pruning may have cut an option off from either end.
    whole = path_posteriors(first[options], last[options], score[options], atoms) > 0
    options, steps = options[whole], steps[whole]
    first, stop = first[options], last[options] + 1

    # A joint is a place between atoms where some option starts or stops.
    is_joint = np.zeros(atoms + 1, np.bool_)
    is_joint[first] = is_joint[stop] = True
    depth = np.cumsum(np.bincount(first + 1, minlength=atoms + 1) - np.bincount(stop))
    log_odds[log_odds < -scoring.beam / 2] = -np.inf
    cuts = np.flatnonzero((log_odds > scoring.beam / 2) & is_joint & (depth == 0))

    # After a joint come the positions inside the multiword tokens that start at it.
    words, option = rows_of(candidates.option_words, options)
    is_inner = np.append(option[1:] == option[:-1], False)
    inner_at = np.bincount(first[option[is_inner]], minlength=atoms + 1)
    joint_position = offsets_of(is_joint + inner_at)[:-1]
    nth_inner = np.cumsum(is_inner) - offsets_of(inner_at)[first[option]]
    word_to = np.where(
        is_inner, joint_position[first[option]] + nth_inner, joint_position[stop[option]]
    )
    follows = np.append(False, is_inner[:-1])
    word_from = np.where(follows, np.roll(word_to, 1), joint_position[first[option]])

    order = np.argsort(word_from, kind="stable")
    span_start = joint_position[cuts]
    span = np.searchsorted(span_start, word_from[order], "right") - 1
    by_position = np.full(joint_position[-1] + 1, -np.inf, np.float32)
    by_position[joint_position[is_joint]] = log_odds[is_joint] * scoring.boundary
    by_position[span_start] = 0
    # The position between two spans is the last of one, and again the first of the next.
    boundary = np.insert(by_position, span_start[1:-1] + 1, -np.inf)
    boundary[0] = -np.inf
    return Lattice(
        words=words[order],
        word_from=(word_from[order] - span_start[span]).astype(np.int32),
        word_to=(word_to[order] - span_start[span]).astype(np.int32),
        word_score=np.where(follows, 0, scoring.token * steps[option])[order],
        word_presence=np.log(posterior[options] + np.float32(1e-9))[option][order],
        span_words=offsets_of(np.bincount(span)),
        span_positions=offsets_of(np.diff(span_start) + 1),
        boundary=boundary,
    )
