"""Have a teacher label raw text, on every core. Labels are kept, so that the work resumes."""

import hashlib
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path

from lexkin.inprocess.pipeline import Pipeline
from lexkin.training.lessons import Lessons
from lexkin_shared.errors import InputError
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.settings.machine import cores
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import ConlluSentence, paragraphs, read_treebank
from lexkin_shared.treebanks.conllu_writer import ConlluWriter

BATCH_CHARACTERS = 90_000
MIN_SHARED = 0.9  # of the treebank's words, whose tag and relation the teacher must know
_LAST_LETTER = re.compile(r"(?<![^\s(°])([^\W\d_])\.$")

Paragraph = list[ConlluSentence]


def check_teacher(teacher: Model, treebank: list[ConlluSentence]) -> None:
    """Refuse a teacher of another language or scheme, whose labels would only mislead."""
    teacher.for_dependencies().verify()
    known = Pipeline(teacher).parser.scorer.layers.vocabulary
    tags, relations = set(known.tags), set(known.relations)
    fits = [w.tag in tags and w.relation in relations for s in treebank for w in s.words]
    if sum(fits) < MIN_SHARED * len(fits):
        raise InputError(
            f"the teacher in {teacher.folder} knows the tags and relations of only "
            f"{sum(fits) / len(fits):.0%} of the treebank's words; train it on the same treebank"
        )


def labelled(
    teacher: Model, lessons: Lessons, folder: Path, report: Callable[[str], None]
) -> tuple[list[Paragraph], list[Paragraph]]:
    """The teacher's trees for the paragraphs, and for the hard endings."""
    folder.mkdir(exist_ok=True)
    # Set apart, a last letter cannot be taken for an initial.
    endings = [_LAST_LETTER.sub(r"\1 .", sentence) for sentence in lessons.endings]
    batches = [
        {_file(teacher, text, folder): text for text in map("\n\n".join, groups)}
        for groups in (
            packed(texts, len, BATCH_CHARACTERS) for texts in (lessons.paragraphs, endings)
        )
    ]
    due = {path: text for by_path in batches for path, text in by_path.items() if not path.exists()}
    total = sum(map(len, batches))
    with ProcessPoolExecutor(cores(), get_context("spawn")) as pool:
        done = pool.map(partial(_label, teacher.folder), due, due.values())
        for count, _ in enumerate(done, total - len(due) + 1):
            report(f"the teacher has labelled {count} of {total} batches")
    ordinary, hard = (
        [paragraph for path in by_path for paragraph in paragraphs(read_treebank(path))]
        for by_path in batches
    )
    return ordinary, hard


def _file(teacher: Model, text: str, folder: Path) -> Path:
    digest = hashlib.sha256((teacher.fingerprint + text).encode()).hexdigest()
    return folder / f"{digest[:24]}.conllu"


@cache
def _stages(model: Path) -> Pipeline:
    return Pipeline(Model.open(model))


def _label(model: Path, out: Path, text: str) -> None:
    stages, unfinished = _stages(model), out.with_suffix(".tmp")
    trees = stages.trees(stages.chart(Texts.of(text)))
    unfinished.write_text(ConlluWriter().format(trees), encoding="utf-8")
    unfinished.replace(out)
