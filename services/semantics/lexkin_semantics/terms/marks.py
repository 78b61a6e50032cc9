"""What the authors have marked, as SQL over the corpus.

Only the steps that sum may use it: a batch is not mined again when its marks change.
"""

from lexkin_semantics.store.database import files
from lexkin_semantics.terms.edition import Edition

_NONE = "(SELECT '' AS id, '' AS kind, '' AS text, 0::BIGINT AS count WHERE false)"


def marks_by_document(edition: Edition) -> str:
    """SQL that reads `id`, `kind`, `text` as it was written, and `count`. It may have no rows."""
    return files([edition.marks]) if edition.marks else _NONE


def marks_once(edition: Edition) -> str:
    """The same, without the marks that a near copy has from its original."""
    marks = marks_by_document(edition)
    if not edition.run.copies.exists():
        return marks
    return f"""(FROM {marks} ANTI JOIN (
        SELECT document AS id, kind, text FROM {marks}
        JOIN {files([edition.run.copies])} ON original = id
    ) USING (id, kind, text))"""
