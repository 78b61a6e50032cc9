"""The E-step: rescore a stored forest, and count what is expected in it."""

import numpy as np

from lexkin_parser.decoding import decoders
from lexkin_parser.feedback.events import arc_events, form_events, window_events
from lexkin_parser.feedback.lookup import merged
from lexkin_parser.feedback.rescoring import Rescorer
from lexkin_shared.arrays.columns import Hashes
from lexkin_shared.arrays.tallies import COUNT_BITS, tally
from lexkin_shared.payloads.expected_counts import ONE, ExpectedCounts, Figures, Posteriors
from lexkin_shared.payloads.forest import Forest, earlier_heads
from lexkin_shared.payloads.weights import Weights


def expect(
    rescorer: Rescorer,
    forest: Forest,
    weights: Weights | None = None,
    before: Posteriors | None = None,
) -> ExpectedCounts:
    """Rescore a forest, and return its expected counts.

    Round 0 has no weights. Later, `before` are the forest's posteriors in the round before.
    """
    parse = decoders.parse(forest, rescorer.scores(forest, weights, before).total)
    share = np.round(parse.posterior * ONE).astype(np.uint8)
    posteriors = Posteriors(share, parse.best, parse.breaks)
    lexemes, counted = rescorer.lexemes(forest), posteriors.counted
    events = list(arc_events(forest, lexemes, counted).values())
    windows: Hashes = np.zeros(0, np.uint64)
    if weights is None:
        forms = form_events(forest, forest.arc_dependent[forest.arc_first])
        windows = np.append(window_events(forest, lexemes)[0], forms)
    changed = 0 if before is None else len(earlier_heads(forest, before.best, parse.best)[0])
    return ExpectedCounts(
        posteriors=posteriors,
        figures=Figures(
            words=int(parse.best.sum()),
            sentences=int(parse.breaks.sum()),
            log_likelihood=float(parse.log_total.sum()),
            heads_changed=changed,
        ),
        rules=tally(rescorer.rules_of(forest).astype(np.uint64) << COUNT_BITS, share),
        arcs=tally(*merged(np.concatenate(events), np.tile(share[counted], len(events)))),
        windows=tally(windows, np.ones(len(windows), np.uint8)),
    )
