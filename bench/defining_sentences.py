"""Every sentence that may define a term, with its features; and the sentences that are known to."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import pyarrow
from setting import DATA, records

from lexkin_semantics import findings
from lexkin_semantics.definitions.mining import described
from lexkin_semantics.definitions.table import features_of
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.tree_files import read_trees
from lexkin_semantics.store.workspace import EntryFiles, Workspace
from lexkin_semantics.terms.candidates import Chunks
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.index import write_index
from lexkin_semantics.terms.mentions import Mentions
from lexkin_semantics.terms.units import Units
from lexkin_shared.settings.model import Model

LABELS = Path(__file__).parent / "labels" / "definitions.tsv"
OPENING = 8  # words, by which a label names its sentence


@dataclass(frozen=True)
class Sentence:
    term: str
    text: str
    cues: list[str]
    features: dict[str, float]  # what the corpus knows of it

    @property
    def name(self) -> tuple[str, str]:
        return label_name(self.term, self.text)


def label_name(term: str, text: str) -> tuple[str, str]:
    return key(term), " ".join(re.findall(r"\w+", text.lower())[:OPENING])


def key(term: str) -> str:
    """The term without its case, hyphens and plural endings."""
    words = re.findall(r"[^\W_]+", term.lower())
    return " ".join(re.sub(r"(?<=...)(ies|es|s|ae|e|y|a|um|us|i|on)$", "", word) for word in words)


def is_same(definition: str, sentence: str) -> bool:
    """A definition may be the sentence, or a part of it of four words or more."""
    a, b = (" ".join(re.findall(r"\w+", text.lower())) for text in (definition, sentence))
    return (b in a and len(a) < 2 * len(b)) or (a in b and a.count(" ") >= 3)


def book_definitions(book: str) -> dict[str, list[str]]:
    """By a glossary term's `key`: the sentences in which the book has it in bold."""
    found = defaultdict(list)
    for row in records(DATA / "thesauri" / book / "definitions_strict.tsv"):
        found[key(row["term"])].append(row["sentence"])
    return dict(found)


def labels(corpus: str) -> dict[tuple[str, str], bool]:
    rows = (row for row in records(LABELS) if row["corpus"] == corpus)
    return {label_name(row["term"], row["opening"]): row["defines"] == "1" for row in rows}


def scratch_edition(workspace: Workspace, folder: Path) -> Edition:
    """The workspace's terms, built again in a folder that keeps what the batches gave."""
    edition = findings.edition_of(workspace, workspace.finished(), Model.open(), Resources())
    edition = replace(edition, files=EntryFiles(folder))
    if not edition.files.table("counts").exists():
        edition.files.mining.mkdir(parents=True, exist_ok=True)
        for batch in edition.batches:
            findings.mine_stored(workspace, edition, batch)
        for write in (findings.write_terms, write_index):
            with connect(edition.resources, folder) as database:
                write(database, edition)
    return edition


def sentences_of(workspace: Workspace, edition: Edition) -> list[Sentence]:
    language, terms, found = edition.language, EntryTable.read(edition.files).term, []
    keys = read_table(edition.files.mined("keys", "all")).to_pydict()
    entry_of = dict(zip(keys["key"], keys["entry"], strict=True))
    for batch, number in edition.batches.items():
        trees = read_trees(edition.run.trees(batch), read_source(workspace.text(batch)))
        chunks = Chunks(Units.of(trees, language), language)
        for row, cues, _ in described(chunks, language, Mentions.of(chunks, number)):
            if row["x"] in entry_of:
                text = " ".join(chunks.units.text[row["start"] :][: row["length"]].split())
                found.append(row | {"entry": entry_of[row["x"]], "text": text, "cues": cues})
    table = pyarrow.Table.from_pylist([row | {"odds": 0.0} for row in found])
    with connect(edition.resources, edition.files.folder) as database:
        features = features_of(database, edition, table)
    return [
        Sentence(
            terms[row["entry"]],
            row["text"],
            row["cues"],
            {name: float(column[at]) for name, column in features.items()},
        )
        for at, row in enumerate(found)
    ]
