"""Score and time `suggest` against three fields' real thesauri: suggestions.py FOLDER

FOLDER keeps the workspaces. The concepts are imported into copies of them.
"""

import random
import shutil
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from setting import built, table

# isort: split
from gold_thesaurus import Gold

from lexkin import Thesaurus
from lexkin_semantics.notices import noticed
from lexkin_semantics.relations.dictionary import read_dictionary
from lexkin_semantics.terms.language import Language
from lexkin_shared.settings.model import Model

FIELDS = ("economics", "astronomy", "agriculture")
LARGE, TIMED = 50_000, 100  # concepts; terms
SKOS = "http://www.w3.org/2004/02/skos/core#"


def write_skos(path: Path, labels: dict[str, list[str]], parents: dict[str, set[str]]) -> Path:
    iri = {concept: f"<urn:concept:{number}>" for number, concept in enumerate(labels)}
    with path.open("w", encoding="utf-8") as file:
        for concept, (first, *others) in labels.items():
            facts = [f'<{SKOS}prefLabel> """{first}"""@en']
            facts += (f'<{SKOS}altLabel> """{other}"""@en' for other in others)
            facts += (f"<{SKOS}broader> {iri[parent]}" for parent in sorted(parents[concept]))
            print(f"{iri[concept]} a <{SKOS}Concept> ; {' ; '.join(facts)} .", file=file)
    return path


def found_within(
    thesaurus: Thesaurus, relation: str, right: dict[str, set[str]], candidates: list[str]
) -> list[float]:
    """The percentages of the terms with a right answer first, and among five."""
    found = defaultdict(list)
    for suggestion in thesaurus.suggest(right, relation, candidates=candidates):
        found[suggestion.term].append(suggestion.other)
    return [100 * mean(bool(right[t] & {*found[t][:top]}) for t in right) for top in (1, 5)]


def scores(workspace: Path, gold: Gold) -> list[float]:
    thesaurus, labels, asking = Thesaurus(workspace), gold.labels, gold.fold(0)
    synonyms = {t: {*texts} - {t} for texts in labels.values() for t in texts if len({*texts}) > 1}
    found = found_within(thesaurus, "synonym", synonyms, [t for ts in labels.values() for t in ts])
    known = {concept: texts for concept, texts in labels.items() if concept not in asking}
    above = {
        labels[concept][0]: {text for high in highs for text in labels[high]}
        for concept in asking
        if (highs := gold.above[concept] & known.keys())
    }
    candidates = [texts[0] for texts in known.values()]
    found += found_within(thesaurus, "broader", above, candidates)
    parents = {concept: gold.parents(concept, known) for concept in known}
    thesaurus.import_vocabulary(write_skos(workspace.parent / "known.ttl", known, parents))
    return found + found_within(thesaurus, "broader", above, candidates)


def times(workspace: Path) -> Iterator[list[str]]:
    """Seconds of processor time. The large vocabulary is a random tree of nouns."""
    words = read_dictionary(Language.of(Model.open())).words
    nouns = [word.removesuffix("|NOUN") for word in words if word.endswith("|NOUN")]
    labels = {noun: [noun] for noun in random.Random(0).sample(nouns, LARGE)}
    order = list(labels)
    parents = {noun: {order[(at - 1) // 6]} if at else set() for at, noun in enumerate(order)}
    for size in (0, LARGE):
        if size:
            Thesaurus(workspace).import_vocabulary(
                write_skos(workspace.parent / "large.ttl", labels, parents)
            )
        thesaurus = Thesaurus(workspace)
        terms = [term.term for term in thesaurus.terms(TIMED)]

        def seconds(asked: list[str], relation: str, thesaurus: Thesaurus = thesaurus) -> str:
            started = time.process_time()
            for term in asked:
                thesaurus.suggest(term, relation)
            return f"{(time.process_time() - started) / len(asked):.2f}"

        row = [seconds(terms[:1], "synonym"), seconds(terms, "synonym"), seconds(terms, "broader")]
        with noticed(lambda _: None):  # that the corpus lacks it
            thesaurus.add(f"a new concept among {size}")
        yield [f"{size:,}", *row, seconds(terms[:1], "synonym")]


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:

        def copy(field: str, name: str) -> Path:
            return Path(shutil.copytree(built(f"thesauri/{field}", folder), Path(scratch, name)))

        columns = [scores(copy(field, field), Gold(field)) for field in FIELDS]
        asked = ("a synonym", "a parent, with no hierarchy known", "a parent, with the rest known")
        names = [f"{what}: {where}" for what in asked for where in ("first", "among five")]
        rows = (
            [name, *(f"{value:.1f}" for value in (*row, mean(row)))]
            for name, row in zip(names, zip(*columns, strict=True), strict=True)
        )
        table(["", *FIELDS, "mean"], rows)
        header = ["concepts", "the first term", "synonyms", "parents", "the first after an edit"]
        table(header, times(copy("economics", "timed")))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
