"""A corpus's veto on corrected spellings."""

import numpy as np

from lexkin_parser.feedback.events import form_events
from lexkin_parser.feedback.lookup import counts_of
from lexkin_shared.arrays.columns import Flags, Floats
from lexkin_shared.linguistics.plain_forms import FREQUENT
from lexkin_shared.payloads.forest import Forest
from lexkin_shared.payloads.weights import Weights

VETO = -15.0


def corrected_arcs(forest: Forest) -> Flags:
    if forest.words.correction is None:
        return np.zeros(len(forest.arc_head), np.bool_)
    return forest.words.correction[forest.arc_dependent] > 0


def vetoes(forest: Forest, weights: Weights) -> Floats:
    """By arc: the penalty for correcting a form that is frequent in the corpus."""
    found = np.zeros(len(forest.arc_head), np.float32)
    if len(arcs := np.flatnonzero(corrected_arcs(forest))):
        keys = form_events(forest, forest.arc_dependent[arcs])
        found[arcs] = VETO * (counts_of(weights.indexed_windows, keys) >= FREQUENT)
    return found
