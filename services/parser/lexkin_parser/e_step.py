"""The E-step: rescore a stored forest, and count what is expected in it."""

import numpy as np

from lexkin_parser import decoders
from lexkin_parser.events import arc_events, form_events, window_events
from lexkin_parser.lookup import merged
from lexkin_parser.rescoring import Rescorer
from lexkin_shared.columns import Hashes
from lexkin_shared.expectation import ONE, Expectation, Figures, Votes
from lexkin_shared.forest import Forest, earlier_heads
from lexkin_shared.tallies import COUNT_BITS, tally
from lexkin_shared.weights import Weights


def expect(
    rescorer: Rescorer, forest: Forest, weights: Weights | None = None, before: Votes | None = None
) -> Expectation:
    """Round 0 has no weights. Later, `before` are the forest's votes in the round before."""
    parse = decoders.parse(forest, rescorer.scores(forest, weights, before).total)
    share = np.round(parse.posterior * ONE).astype(np.uint8)
    votes = Votes(share, parse.best, parse.breaks)
    lexemes, voting = rescorer.lexemes(forest), votes.cast
    events = list(arc_events(forest, lexemes, voting).values())
    windows: Hashes = np.zeros(0, np.uint64)
    if weights is None:
        forms = form_events(forest, forest.arc_dependent[forest.arc_first])
        windows = np.append(window_events(forest, lexemes)[0], forms)
    changed = 0 if before is None else len(earlier_heads(forest, before.best, parse.best)[0])
    return Expectation(
        votes=votes,
        figures=Figures(
            words=int(parse.best.sum()),
            sentences=int(parse.breaks.sum()),
            log_likelihood=float(parse.log_total.sum()),
            heads_changed=changed,
        ),
        rules=tally(rescorer.rules_of(forest).astype(np.uint64) << COUNT_BITS, share),
        arcs=tally(*merged(np.concatenate(events), np.tile(share[voting], len(events)))),
        windows=tally(windows, np.ones(len(windows), np.uint8)),
    )
