"""A file of tables as the concepts that it states."""

from collections.abc import Mapping

from lexkin.vocabularies.tables.drafts import Drafts
from lexkin.vocabularies.tables.given import Given
from lexkin.vocabularies.tables.languages import language_named
from lexkin.vocabularies.tables.layout import Layout, NoTerms, layout_of, tell_of_kept
from lexkin.vocabularies.tables.links import Links
from lexkin.vocabularies.tables.roles import Role, meaning_of
from lexkin.vocabularies.tables.rows import Rows
from lexkin.vocabularies.tables.sheets import Sheet, TableFile, sheets_of
from lexkin_semantics.notices import notify
from lexkin_semantics.vocabulary.incoming import Incoming
from lexkin_semantics.vocabulary.records import is_language
from lexkin_shared.errors import InputError

MAX_WORDS, MAX_SENTENCES = 8, 0.25  # of a term; the share of lines that have more


def read_table(file: TableFile, columns: Mapping[str, str], language: str) -> Incoming:
    drafts = Drafts()
    links = Links(drafts)
    for layout in _layouts(file, Given(columns), language):
        _refuse_prose(layout)
        tell_of_kept(layout)
        Rows(layout, drafts, links).gather()
    links.settle()
    records = [draft.record(language) for draft in drafts.by_id.values()]
    if not records:
        raise InputError(f"{file.name} has no terms")
    # A row may give more than its headings promise, as `car; automobile` under `Term` does.
    stated = drafts.stated | {(n.status, n.language) for r in records for n in r.names}
    stated |= {(note.kind, note.language) for record in records for note in record.notes}
    exported = {id_: draft.exported for id_, draft in drafts.by_id.items() if draft.exported}
    return Incoming(records, frozenset(stated), exported=exported)


def _refuse_prose(layout: Layout) -> None:
    """A document may be given by a slip, and each of its lines would become a concept."""
    for column in [] if layout.has_header else layout.having(Role.TERM):
        cells = layout.cells(column)
        sentences = sum(len(cell.split()) > MAX_WORDS or cell.startswith("# ") for cell in cells)
        if sentences > MAX_SENTENCES * len(cells):
            raise InputError(
                f"{layout.sheet.place} looks like a document, and not a list of terms; "
                "if it is a list, put the heading Term above it"
            )


def _layouts(file: TableFile, given: Given, language: str) -> list[Layout]:
    """Of the sheets that hold terms. Beside one with headings, a bare list is a cover or a key."""
    layouts, refused = list[Layout](), list[NoTerms]()
    sheets = sheets_of(file, lambda cell: given.names(cell) or meaning_of(cell) is not None)
    for sheet, its_language in zip(sheets, _languages(sheets, language), strict=True):
        try:
            layouts.append(layout_of(sheet, given, its_language))
        except NoTerms as error:
            refused.append(error)
    given.check_used(file.name)
    if refused and not any(layout.has_header for layout in layouts):
        raise InputError(str(refused[0]))
    for why in refused:
        notify(f"passed over {why}")
    headed = [layout for layout in layouts if layout.has_header]
    for layout in layouts if headed else ():
        if not layout.has_header:
            notify(f"passed over {layout.sheet.place}: it has no heading such as 'Term'")
    return headed or layouts


def _languages(sheets: list[Sheet], usual: str) -> list[str]:
    """A sheet may be named after its language. `IT` and `HR` are, only beside one such as `EN`."""
    named = [language_named(sheet.name) or "" for sheet in sheets]
    are_languages = any(is_language(tag, usual) for tag in named)
    return [
        tag if tag and (are_languages or len(sheet.name) > 3) else usual
        for sheet, tag in zip(sheets, named, strict=True)
    ]
