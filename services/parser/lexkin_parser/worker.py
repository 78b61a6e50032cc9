"""The parser as a stage of the cluster."""

from dataclasses import replace

import numpy as np

from lexkin_parser.e_step import expect
from lexkin_parser.parser import Parser
from lexkin_shared.arrays.codec import decode, encode
from lexkin_shared.payloads.chart import AnalysedChart
from lexkin_shared.payloads.expected_counts import StoredForest
from lexkin_shared.payloads.stored_forest import pack, unpack
from lexkin_shared.payloads.weights import PARTS, Weights, published_name
from lexkin_shared.queues import metrics
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.jobs import PARSER, Job, Kind, queue_of
from lexkin_shared.queues.lexicons import by_job
from lexkin_shared.queues.stage import Done, NotNow, Stage
from lexkin_shared.settings.models import Models

CACHED_CORPORA = 3


def stage(models: Models, board: Board) -> Stage:
    parser_for = by_job(PARSER, models, board, lambda model: Parser(model).knowing)
    loaded: dict[str, tuple[tuple[str, int], Weights]] = {}  # by corpus, least recently used first

    def weights_for(job: Job) -> Weights:
        version, weights = loaded.pop(job.corpus, (None, None))
        if version != (job.run, job.round) or weights is None:
            del weights  # before the next version takes its own memory
            while len(loaded) >= CACHED_CORPORA:
                del loaded[next(iter(loaded))]
            weights = _fetch(board, job)
        loaded[job.corpus] = ((job.run, job.round), weights)
        return weights

    def handle(job: Job, payload: bytes) -> Done:
        parser = parser_for(job)
        if job.kind != Kind.RESCORE:
            forest = parser.forest(decode(payload, AnalysedChart))
            found = replace(expect(parser.rescorer, forest), forest=pack(forest))
        else:
            question = decode(payload, StoredForest)
            forest = unpack(question.forest)
            before = question.posteriors if len(question.posteriors.share) else None
            found = expect(parser.rescorer, forest, weights_for(job) if job.round else None, before)
        metrics.WEIGHTS_VERSION.set(job.round)
        metrics.CHART_ITEMS.labels(PARSER).inc(len(forest.arc_head))
        return Done(encode(found), found.figures.words, found.figures.sentences)

    return Stage(PARSER, queue_of(PARSER), models.default.fingerprint, handle)


def _fetch(board: Board, job: Job) -> Weights:
    rules, arcs, windows = (
        board.fetch(published_name(job.corpus, job.run, job.round, p)) for p in PARTS
    )
    if rules is None or arcs is None or windows is None:
        raise NotNow(f"version {job.round} of the weights is not in the broker")
    tables = (np.frombuffer(table, np.uint64) for table in (arcs, windows))
    return Weights(np.frombuffer(rules, np.float32), *tables)
