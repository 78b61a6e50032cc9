"""Reading PDF, beside pypdf's plain extraction: python bench/pdf_layouts.py

pdflatex sets paragraphs of Wikipedia in several layouts, with footnotes, floats and running heads.
A sentence is whole if one paragraph of the result has its letters in a row.
"""

import gzip
import json
import random
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from pypdf import PdfReader
from setting import DATA, table

from lexkin.inputs.formats.pdf.document import records
from lexkin.inputs.reader import Reader
from lexkin.inputs.records import Document, ReadOptions
from lexkin.inputs.sources import Source

PARAGRAPHS, COPIES, SEED = 150, 100, 7
HEADS = r"\pagestyle{myheadings}\markboth{A Journal}{A Study}"
LAYOUTS = {  # the class's options, the preamble, and what stands before and after the text
    "One column": ("11pt,twoside", HEADS, "", ""),
    "Double spacing": ("12pt", r"\linespread{1.8}\pagestyle{headings}", "", ""),
    "Two columns": ("twocolumn,twoside", HEADS, "", ""),
    "Two ragged columns": ("twocolumn", r"\parskip6pt", r"\raggedright", ""),
    "Three columns": ("", r"\usepackage{multicol}", r"\begin{multicols}{3}", r"\end{multicols}"),
}
FLOAT = (
    r"\begin{figure*}[t]\rule{3cm}{2cm}\caption{The apparatus, seen from the north.}\end{figure*}"
)
NOTE = r"\footnote{A remark that runs on for so long that a narrow column needs a second line.}"


def paragraphs() -> list[str]:
    with gzip.open(DATA / "raw" / "wikipedia-2.jsonl.gz", "rt") as lines:
        found = (
            p for line in lines.readlines(1 << 22) for p in json.loads(line)["text"].split("\n\n")
        )
        return [p for p in found if re.fullmatch(r"[A-Za-z0-9éèüöäçñ ,.;:()-]{200,1500}\.", p)]


def typeset(texts: list[str], layout: tuple[str, ...], path: Path, chance: random.Random) -> None:
    body = []
    for words in map(str.split, texts):
        words[chance.randrange(len(words))] += NOTE if chance.random() < 0.3 else ""
        if chance.random() < 0.15:
            body.append(r"\section{Findings}")
        if chance.random() < 0.1:
            body.append(FLOAT)
        body.append(" ".join(words))
    opening = rf"\documentclass[{layout[0]}]{{article}}{layout[1]}\begin{{document}}{layout[2]}"
    path.with_suffix(".tex").write_text("\n\n".join([opening, *body, layout[3], r"\end{document}"]))
    subprocess.run(
        ["pdflatex", path.stem], cwd=path.parent, check=True, capture_output=True, input=b""
    )


def whole(sentences: list[str], text: str) -> str:
    bare = re.sub(r"[\s-]+", "", text.replace("\n\n", "¶").replace("ﬁ", "fi").replace("ﬂ", "fl"))
    found = sum(re.sub(r"[ -]+", "", sentence) in bare for sentence in sentences)
    return f"{found / len(sentences):.1%}"


def rows(path: Path) -> Iterator[list[object]]:
    chance, usable = random.Random(SEED), paragraphs()
    for name, layout in LAYOUTS.items():
        typeset(texts := chance.sample(usable, PARAGRAPHS), layout, path, chance)
        sentences = [
            sentence for text in texts for sentence in re.split(r"(?<=[a-z]\.) (?=[A-Z])", text)
        ]
        started = time.process_time()
        pages = [page.extract_text() for page in PdfReader(path).pages]
        between = time.process_time()
        (found,) = records(Source.of("", "pdf", path.read_bytes(), ReadOptions()))
        ratio = (between - started) / (time.process_time() - between)
        assert isinstance(found, Document)
        shares = (whole(sentences, text) for text in ("".join(found.chunks), "\n".join(pages)))
        yield [name, len(pages), *shares, f"{ratio:.1f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        last, folder = Path(scratch, "paper.pdf"), Path(scratch, "copies")
        table(["", "pages", "whole sentences", "pypdf's", "speed, as a ratio"], rows(last))
        folder.mkdir()
        for number in range(COPIES):
            shutil.copy(last, folder / f"{number}.pdf")
        before = time.monotonic()
        list(records(Source.of("", "pdf", last.read_bytes(), ReadOptions())))
        after = time.monotonic()
        list(Reader(ReadOptions()).read([folder]))
        gain = COPIES * (after - before) / (time.monotonic() - after)
        print(f"\nA folder of {COPIES} is read {gain:.1f} times as fast as by one process.")
