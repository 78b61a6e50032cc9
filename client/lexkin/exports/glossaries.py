"""The exports that hold the concepts. All four read the same glossary."""

from pathlib import Path

from lexkin.exports import skos, tbx
from lexkin.exports.concept_table import concept_table
from lexkin.exports.file_types import RDF, WORKBOOK, file_type
from lexkin.exports.files import write_lines
from lexkin.exports.folders import write_folder
from lexkin.exports.handing_over import for_handing_over, tell_what_stays_behind
from lexkin.exports.html.pages import pages
from lexkin.exports.rdf import SYNTAXES
from lexkin.exports.selection import Selection
from lexkin.exports.table_files import write_table
from lexkin_semantics.concepts.scheme import Glossary, Scheme
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.notices import notify
from lexkin_semantics.store.base_iri import checked_iri, read_base_iri, write_base_iri
from lexkin_shared.errors import cause
from lexkin_shared.settings.choices import ExportFormat


def export_glossary(corpus: Corpus, kind: ExportFormat, out: Path, selection: Selection) -> None:
    given, base_iri = selection.base_iri, None
    if kind == ExportFormat.SKOS:
        base_iri = read_base_iri(corpus.workspace) if given is None else checked_iri(given)
    scheme = Scheme(corpus, selection.min_score or 0, selection.dictionary)
    write_glossary(scheme.glossary(selection.top, selection.accepted), kind, out, base_iri)
    if given is not None:
        try:
            write_base_iri(corpus.workspace, given)
        except OSError as error:
            notify(f"the workspace cannot remember the base IRI: {cause(error)}")


def write_glossary(
    glossary: Glossary, kind: ExportFormat, out: Path, base_iri: str | None = None
) -> None:
    glossary = for_handing_over(glossary)
    match kind:
        case ExportFormat.SKOS:
            write_lines(out, SYNTAXES[file_type(out, RDF)](skos.resources(glossary, base_iri)))
        case ExportFormat.TBX:
            write_lines(out, tbx.martif(glossary))
        case ExportFormat.XLSX:
            tell_what_stays_behind(glossary, "a table")
            write_table(out, [concept_table(glossary)], WORKBOOK)
        case ExportFormat.HTML:
            write_folder(out, pages(glossary))
