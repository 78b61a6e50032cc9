"""Train on other languages, beside UDPipe: python bench/languages.py FOLDER [LANGUAGE...]

FOLDER keeps the splits and the models, and a model that is there is not trained again.
With --only-peer, only UDPipe is trained. With --dev, the scores are those on dev.
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from parsing import scores
from setting import DATA, LEXKIN, table

LANGUAGES = {"fr": "fr_sequoia", "tr": "tr_imst", "zh": "zh_gsdsimp", "ar": "ar_pud"}
MEASURES = ("Words", "Sentences", "UPOS", "UFeats", "Lemmas", "LAS")
# UDPipe's tagger and parser have their defaults. Its tokenizer has 20 epochs, as in English.
PEER_OPTIONS = ("epochs=20", "", "")
PEER = """
import sys
from ufal.udpipe import Model, Pipeline
model = Model.load(sys.argv[1])
pipeline = Pipeline(model, "tokenize", Pipeline.DEFAULT, Pipeline.DEFAULT, "conllu")
sys.stdout.write(pipeline.process(sys.stdin.read()))
"""


def split(language: str, folder: Path) -> dict[str, Path]:
    """Chinese has no training file here, and Arabic only a test file."""

    def blocks(part: str) -> list[str]:
        path = DATA / "ud" / f"{LANGUAGES[language]}-ud-{part}.conllu"
        return [f"{block}\n\n" for block in path.read_text().strip().split("\n\n")]

    if language == "zh":
        parts = blocks("dev")[:450], blocks("dev")[450:], blocks("test")
    elif language == "ar":
        tenth = [(number // 10 % 10, block) for number, block in enumerate(blocks("test"))]
        parts = [[b for n, b in tenth if n in wanted] for wanted in (range(8), [8], [9])]
    else:
        parts = blocks("train"), blocks("dev"), blocks("test")
    paths = {name: folder / f"{language}-{name}.conllu" for name in ("train", "dev", "test")}
    for path, part in zip(paths.values(), parts, strict=True):
        path.write_text("".join(part))
    return paths


def train_peer(paths: dict[str, Path], out: Path) -> None:
    from ufal import udpipe

    def sentences(path: Path) -> object:
        reader, found = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
        reader.setText(path.read_text())
        while reader.nextSentence(sentence := udpipe.Sentence()):
            found.push_back(sentence)
        return found

    error = udpipe.ProcessingError()
    data = sentences(paths["train"]), sentences(paths["dev"])
    model = udpipe.Trainer.train("morphodita_parsito", *data, *PEER_OPTIONS, error)
    if error.occurred():
        sys.exit(error.message)
    out.write_bytes(model)


def train_lexkin(paths: dict[str, Path], out: Path) -> None:
    command = [*LEXKIN, "train", paths["train"], "--dev", paths["dev"], "--out", out]
    subprocess.run(["taskset", "--cpu-list", "0", *command], check=True)


def minutes(
    train: Callable[[dict[str, Path], Path], None], paths: dict[str, Path], out: Path
) -> float:
    record = out.with_name(f"{out.name}.json")
    if not record.exists():
        started = time.monotonic()
        train(paths, out)
        record.write_text(json.dumps((time.monotonic() - started) / 60))
    return float(json.loads(record.read_text()))


def rows(folder: Path, languages: list[str]) -> Iterator[list[object]]:
    for language in languages:
        paths = split(language, folder)
        model, peer = folder / language, folder / f"{language}.udpipe"
        systems = [("UDPipe", train_peer, peer, [sys.executable, "-c", PEER, str(peer)])]
        if "--only-peer" not in sys.argv:
            parse = [*LEXKIN, "parse", "--model", str(model)]
            systems.insert(0, ("lexkin", train_lexkin, model, parse))
        for name, train, out, command in systems:
            spent = minutes(train, paths, out)
            found = scores(command, paths["dev" if "--dev" in sys.argv else "test"], folder)
            yield [f"{LANGUAGES[language]}, {name}", *(found[m] for m in MEASURES), f"{spent:.0f}"]


if __name__ == "__main__":
    home, *chosen = (argument for argument in sys.argv[1:] if not argument.startswith("--"))
    Path(home).mkdir(exist_ok=True)
    table(["", *MEASURES, "minutes to train"], rows(Path(home), chosen or list(LANGUAGES)))
