"""The tokenizer as a stage of the cluster."""

from lexkin_shared.arrays.codec import decode, encode
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.queues import metrics
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.jobs import TOKENIZER, Job, queue_of
from lexkin_shared.queues.lexicons import by_lexicon
from lexkin_shared.queues.stage import Done, Stage
from lexkin_shared.settings.model import Model
from lexkin_tokenizer.tokenizer import Tokenizer


def stage(model: Model, board: Board) -> Stage:
    tokenizer = by_lexicon(board, Tokenizer.load(model).knowing)

    def handle(job: Job, payload: bytes) -> Done:
        chart = tokenizer(job.lexicon).tokenize(decode(payload, Texts), job.lines)
        metrics.UNKNOWN_WORDS.inc(chart.unknown_words)
        metrics.CHART_ITEMS.labels(TOKENIZER).inc(len(chart.edge_first))
        return Done(encode(chart), len(chart.atom_start), len(chart.spans) - 1)

    return Stage(TOKENIZER, queue_of(TOKENIZER), model.fingerprint, handle)
