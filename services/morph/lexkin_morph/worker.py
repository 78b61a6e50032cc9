"""Morphological analysis as a stage of the cluster."""

import numpy as np

from lexkin_morph.analyser import Analyser
from lexkin_shared.arrays.codec import decode, encode
from lexkin_shared.payloads.chart import TokenChart
from lexkin_shared.queues import metrics
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.jobs import MORPH, Job, queue_of
from lexkin_shared.queues.lexicons import by_lexicon
from lexkin_shared.queues.stage import Done, Stage
from lexkin_shared.settings.model import Model


def stage(model: Model, board: Board) -> Stage:
    analyser = by_lexicon(board, Analyser(model).knowing)

    def handle(job: Job, payload: bytes) -> Done:
        tokens = decode(payload, TokenChart)
        chart = analyser(job.lexicon).analyse(tokens)
        found = chart.analyses
        by_form = np.diff(found.word_analyses[found.split_words[found.form_splits]])
        metrics.CHART_ITEMS.labels(MORPH).inc(int(by_form[tokens.edge_form].sum()))
        return Done(encode(chart), len(tokens.atom_start), len(tokens.spans) - 1)

    return Stage(MORPH, queue_of(MORPH), model.fingerprint, handle)
