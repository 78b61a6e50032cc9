"""Count the non-words among a field's commonest lemmas: python bench/lemmas.py WORKSPACE...

A lemma of letters is a non-word if neither WordNet nor the field's own text has it, nor the
general text three times. WordNet 3.0 must be installed.
"""

import gzip
import json
import re
import sys
from collections import Counter
from pathlib import Path

from setting import DATA, table

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.storage import read_table
from lexkin_shared.linguistics.tags import CONTENT

TOP, WORDNET = 2000, Path("/usr/share/wordnet")


def general_words() -> set[str]:
    counts = Counter[str]()
    for path in (DATA / "raw").glob("*.jsonl.gz"):
        with gzip.open(path, "rt") as lines:
            for line in lines:
                counts.update(re.findall(r"\w+", json.loads(line)["text"].lower()))
    indexes = (WORDNET / f"index.{part}" for part in ("noun", "verb", "adj", "adv"))
    listed = {line.partition(" ")[0] for path in indexes for line in path.read_text().splitlines()}
    return listed | {word for word, count in counts.items() if count >= 3}


def row(folder: Path, known: set[str]) -> list[object]:
    """The non-words among the commonest lemmas and among all, as parsed and as corrected."""
    corpus, counts = Corpus(folder), Counter[tuple[str, str]]()
    for word in read_table(corpus.run.thesaurus / "words.parquet").to_pylist():
        lemma, _, upos = word["word"].rpartition("|")
        if upos in CONTENT:
            counts[lemma.lower(), upos] += word["count"]
    spellings = corpus.words.spellings.to_pylist()
    words = known | {found["spelling"] for found in spellings if found["count"]}
    parsed = counts.copy()
    for fix in json.loads(corpus.run.lemmas.read_bytes()) if corpus.run.lemmas.exists() else []:
        parsed.subtract({(fix["right"], fix["upos"]): fix["count"]})
        parsed.update({(fix["lemma"], fix["upos"]): fix["count"]})
    found = [
        [
            lemma
            for (lemma, _), _ in (+lemmas).most_common(top)
            if lemma.isalpha() and lemma not in words
        ]
        for top in (TOP, None)
        for lemmas in (parsed, counts)
    ]
    return [folder, *map(len, found), " ".join(found[1][:12])]


if __name__ == "__main__":
    known = general_words()
    header = [
        "",
        f"Of {TOP:,}, parsed",
        "corrected",
        "Of all, parsed",
        "corrected",
        "The commonest",
    ]
    table(header, (row(Path(name), known) for name in sys.argv[1:]))
