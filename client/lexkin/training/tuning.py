"""Fit a new model's scales on dev, and choose its decoder."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from lexkin.evaluation.conll18 import score
from lexkin.inprocess.pipeline import Pipeline
from lexkin_morph.lookup import guesses
from lexkin_parser.network.scoring import Scoring
from lexkin_parser.training.calibration import fit_sharpness
from lexkin_shared.payloads.batching import packed
from lexkin_shared.settings.choices import Decoder
from lexkin_shared.settings.parsing import Parsing
from lexkin_shared.treebanks.conllu import ConlluSentence
from lexkin_shared.treebanks.conllu_writer import as_sentences
from lexkin_shared.treebanks.gold import GoldText

MIN_GAIN = 0.02  # points of the mean score, for a scale to leave its usual value
_TRIED = {
    "morph": (0.3, 0.6),
    "name_bias": (1.0, 2.0),
    "stem": (0.6, 1.6),
    "lemma": (0.25, 1.0),
    "unoffered": (3.0, 11.0),
    "wrong_features": (0.7, 1.5),
    "rule": (0.15, 0.8),
    "token": (1.5, 6.0),
    "boundary_bias": (-1.0, 1.0),
}
_MEASURES = ("UPOS", "UFeats", "Lemmas", "LAS", "LAS")


def tuned(
    stages: Pipeline, dev: list[ConlluSentence], report: Callable[[str], None]
) -> tuple[Scoring, Parsing]:
    """The scales and the decoder that score best on dev.

    Only dev's first batch is used, and the network reads it once.
    """
    dev = next(packed(dev, lambda sentence: 2 * len(sentence.text)))
    parser, chart = stages.parser, stages.chart(GoldText.of(dev).source)
    context, rescorer = parser.scorer.read(chart), parser.rescorer

    def measured() -> dict[str, float]:
        trees = rescorer.trees(parser.unpruned(chart, context))
        found = score(dev, list(as_sentences([trees])))
        return {name: found[name].f1 for name in _MEASURES}

    def merit(scoring: Scoring) -> float:
        rescorer.scoring = scoring
        found = measured()
        return sum(found[name] for name in _MEASURES) / len(_MEASURES)

    def calibrated(scoring: Scoring) -> Scoring:
        rescorer.scoring = scoring
        return replace(scoring, sharpness=fit_sharpness(parser, stages.chart_of_words(dev), dev))

    best = Scoring(usual_unknown=round(chart.tokens.unknown_share, 3))
    if guesses.FILE in stages.model.checksums:  # the network would favour a common ending's lemma
        best = replace(best, lemma_ending=0.0)
    best = calibrated(best)
    record = merit(best)
    for name, values in _TRIED.items():
        for value in values:
            if (found := merit(other := replace(best, **{name: value}))) > record + MIN_GAIN:
                best, record = other, found
    rescorer.scoring = best = calibrated(best)

    by_decoder = {}
    for min_risk, decoder in product((False, True), (Decoder.CHART, Decoder.MST)):
        parser.parsing = Parsing(decoder, min_risk)
        by_decoder[parser.parsing] = las = measured()["LAS"]
        risk = ", minimum risk" if min_risk else ""
        report(f"dev LAS with the {decoder} decoder{risk}: {las:.2f}")
    return best, max(by_decoder, key=by_decoder.__getitem__)
