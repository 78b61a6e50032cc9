"""Train a model: each stage in turn, since each learns from the one before."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from lexkin.evaluation.parsing import evaluate
from lexkin.local.crew import cores
from lexkin.pipeline import Pipeline
from lexkin.reading.reader import Reader
from lexkin.reading.records import ReadOptions
from lexkin_morph import train as morph
from lexkin_parser.calibration import fit_sharpness
from lexkin_parser.learning.pretrain import pretrain
from lexkin_parser.scoring import Scoring
from lexkin_shared.batching import packed
from lexkin_shared.chart import Texts
from lexkin_shared.choices import Layout
from lexkin_shared.errors import InputError, LexkinError
from lexkin_shared.model import MANIFEST, SOURCE, Model, bundled
from lexkin_shared.treebank import Sentence, read_treebank
from lexkin_tokenizer import train as tokenizer

CARD = "MODEL_CARD.md"
WORK = "training"  # the folder of the checkpoint, while the model is unfinished


@dataclass(frozen=True)
class Recipe:
    treebank: Path
    dev: Path
    sources: Path | None
    word_lists: list[Path]
    texts: list[str]
    epochs: int
    hidden: int
    seed: int


def train(recipe: Recipe, out: Path, report: Callable[[str], None]) -> None:
    treebank, dev = read_treebank(recipe.treebank), read_treebank(recipe.dev)
    if not all(map(find_spec, ("torch", "onnx"))):
        raise LexkinError("training needs PyTorch and ONNX: install lexkin with its `train` extra")
    from lexkin_parser import train as parser

    raw = Reader(ReadOptions(warn=report)).read(recipe.texts)
    source = _prepare(out, recipe.sources)
    report("compiling the transducer")
    forms = morph.train(treebank, recipe.word_lists, source, out)
    report(f"compiling the tokenizer, with {len(forms):,} generated forms")
    tokenizer.train(treebank, forms, source, out)
    stages = Pipeline(Model.seal(out))
    if recipe.texts:
        report("making word vectors from the raw text")
    batches = packed((piece.text for piece in raw), len)
    vectors = pretrain(stages.tokenizer.tokenize(Texts.of("\n\n".join(batch))) for batch in batches)
    report("training the context scorer")
    settings = parser.Training(
        recipe.epochs, recipe.seed, recipe.hidden, cores(), out / WORK / "checkpoint.pt"
    )
    parser.train(treebank, dev, stages.chart, vectors, settings, out, report)

    Scoring().save(out)
    stages = Pipeline(Model.seal(out))
    Scoring(sharpness=fit_sharpness(stages.parser, stages.chart_of_words(dev), dev)).save(out)
    scores = evaluate(Pipeline(Model.seal(out)), dev, Layout.TEXT)
    (out / CARD).write_text(_card(recipe, treebank, scores), encoding="utf-8")
    shutil.rmtree(out / WORK)
    report(f"done: LAS {scores['LAS']:.1f} on the raw text of {recipe.dev.name}; see {out / CARD}")


def _prepare(out: Path, sources: Path | None) -> Path:
    """Make the model's folder, with a copy of the sources unless it has its own."""
    if (
        out.exists()
        and any(out.iterdir())
        and not any((out / name).exists() for name in (MANIFEST, SOURCE))
    ):
        raise InputError(f"{out} is neither a model nor an empty folder")
    own = out / SOURCE
    if sources is not None and not sources.is_dir():
        raise InputError(f"{sources} is not a folder of sources")
    if not own.exists() or (sources is not None and not sources.samefile(own)):
        shutil.copytree(
            sources or bundled() / SOURCE, own, dirs_exist_ok=True, copy_function=shutil.copyfile
        )
    (out / WORK).mkdir(exist_ok=True)
    return own


def _card(recipe: Recipe, treebank: list[Sentence], scores: dict[str, float]) -> str:
    words = sum(len(sentence.words) for sentence in treebank)
    names = ("Words", "Sentences", "UPOS", "UFeats", "Lemmas", "UAS", "LAS")

    def listed(paths: list[Path] | list[str]) -> str:
        return ", ".join(f"`{Path(path).name}`" for path in paths) or "none"

    return f"""# Model card

- Treebank: `{recipe.treebank.name}`, {len(treebank):,} sentences and {words:,} words.
  Its licence applies to this model.
- Word lists: {listed(recipe.word_lists)}.
- Raw text for the word vectors: {listed(recipe.texts)}.
- Context scorer: {recipe.hidden} units each way, {recipe.epochs} epochs, seed {recipe.seed}.

F1 on the raw text of `{recipe.dev.name}`:

| {" | ".join(names)} |
|{"---:|" * len(names)}
| {" | ".join(f"{scores[name]:.1f}" for name in names)} |
"""
