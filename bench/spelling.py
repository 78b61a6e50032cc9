"""Spelling correction: python bench/spelling.py [--test] [--no-speed]

Precision and recall on the typos that EWT marks, and the corrections made in edited text. That text
is the end of each raw file: the bundled speller's counts leave out the last tenth.
"""

import gzip
import json
import re
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from parsing import WORDS, raw_text
from setting import DATA, LEXKIN, table, timed

from lexkin import Parser
from lexkin.evaluation.conll18 import score
from lexkin.inprocess.pipeline import Pipeline
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluWord, read_treebank

CLEAN_WORDS = 60_000  # of each file


def meant(word: ConlluWord) -> str:
    found = re.search(r"CorrectForm=([^|]+)", word.misc)
    return found[1].lower() if found else ""


def blinded(sentence: ConlluSentence) -> ConlluSentence:
    """Without the MISC column, which holds the answers."""
    tokens = (
        replace(token, words=tuple(replace(word, misc="_") for word in token.words))
        for token in sentence.tokens
    )
    return replace(sentence, tokens=tuple(tokens))


def on_treebank(name: str) -> Iterator[list[object]]:
    gold = read_treebank(DATA / "ud" / f"{name}.conllu")
    words = [word for sentence in gold for word in sentence.words]
    for spelling in (False, True):
        pipeline = Pipeline(Model.open(), choices={"spelling": spelling})
        found = list(pipeline.parse_words(map(blinded, gold)))
        answers = [meant(word) for sentence in found for word in sentence.words]
        marked = [(w, answer) for w, answer in zip(words, answers, strict=True) if meant(w)]
        right = [meant(word) == answer for word, answer in marked]
        # A typo such as `there` for `their` is a known word, and so out of reach.
        unknown = [
            hit
            for (word, _), hit in zip(marked, right, strict=True)
            if word.form.isalpha() and all(pipeline.analyser.entry(word.form).guessed)
        ]
        made, f1 = sum(map(bool, answers)), score(gold, found)
        yield [
            f"{name}, {'on' if spelling else 'off'}",
            f"{sum(right)} of {made}",
            f"{sum(right)} of {len(marked)}",
            f"{sum(unknown)} of {len(unknown)}",
            *(f"{f1[measure].f1:.2f}" for measure in ("Lemmas", "LAS")),
        ]


def on_clean_text() -> Iterator[list[object]]:
    parser = Parser(spelling=True)
    for path in sorted((DATA / "raw").glob("*.jsonl.gz")):
        with gzip.open(path, "rt") as lines:
            documents = [json.loads(line)["text"] for line in lines]
        texts: list[str] = []
        while sum(len(text.split()) for text in texts) < CLEAN_WORDS:
            texts.append(documents.pop())
        tokens = [token for sentence in parser.parse(texts) for token in sentence.tokens]
        changed = [f"{token.form} → {token.correct_form}" for token in tokens if token.correct_form]
        yield [path.name, f"{len(tokens):,}", len(changed), ", ".join(changed[:12])]


def speed(scratch: Path) -> Iterator[list[object]]:
    words = raw_text(scratch / "wiki.txt", WORDS)
    for flag in ("--no-spelling", "--spelling"):
        run = timed([*LEXKIN, "parse", flag], scratch / "wiki.txt", scratch / "out.conllu")
        yield [flag, f"{words / run.seconds:,.0f}"]


if __name__ == "__main__":
    header = ["", "corrections right", "typos found", "unknown typos found", "Lemmas", "LAS"]
    table(header, on_treebank(f"en_ewt-ud-{'test' if '--test' in sys.argv else 'dev'}"))
    table(["", "words", "corrected", "the first"], on_clean_text())
    if "--no-speed" not in sys.argv:
        with tempfile.TemporaryDirectory() as folder:
            table(["", "words/s"], speed(Path(folder)))
