"""Write a workspace's contents in other tools' formats."""

from dataclasses import dataclass
from pathlib import Path

from lexkin.exports import tables, vectors
from lexkin.exports.files import text_file, write_table
from lexkin_semantics.questions.concordance import source_of
from lexkin_semantics.questions.corpus import Corpus
from lexkin_semantics.store.tree_files import read_trees
from lexkin_shared.settings.choices import ExportFormat
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu_writer import ConlluWriter


@dataclass(frozen=True)
class Selection:
    related: bool
    top: int | None
    min_score: float | None
    model: Path | None


def export(corpus: Corpus, kind: ExportFormat, out: Path, selection: Selection) -> None:
    related, top, min_score = selection.related, selection.top, selection.min_score
    match kind:
        case ExportFormat.COUNTS:
            write_table(out, tables.counts(corpus))
        case ExportFormat.THESAURUS:
            write_table(out, tables.neighbours(corpus, related, top or 20, min_score))
        case ExportFormat.SKIPPED:
            write_table(out, [tables.skipped(corpus)])
        case ExportFormat.WEIGHTS:
            from lexkin.exports.weights import weights

            write_table(out, weights(corpus, Model.open(selection.model)))
        case ExportFormat.WORD2VEC:
            with text_file(out) as file:
                file.writelines(vectors.word2vec(corpus, related))
        case ExportFormat.SOLR:
            from lexkin.exports.solr import synonyms

            with text_file(out) as file:
                file.writelines(
                    synonyms(corpus, Model.open(selection.model), related, top, min_score)
                )
        case ExportFormat.CONLLU:
            writer = ConlluWriter()
            with text_file(out) as file:
                for name in (batch.name for batch in corpus.finished.batches):
                    file.write(
                        writer.format(read_trees(corpus.run.trees(name), source_of(corpus, name)))
                    )
