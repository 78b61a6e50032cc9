"""Whether the authors have marked a term in the document of the sentence that may define it."""

import numpy as np
import pyarrow

from lexkin_semantics.search.index import Index
from lexkin_semantics.store.database import Database, files
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.marks import marks_by_document
from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.payloads.marks import Mark

MARKED_TERM, MARKED_CODE = "is marked as a term", "is marked as code"
MARKS = {
    MARKED_TERM: (Mark.TERM, Mark.BOLD),
    "is marked for emphasis": (Mark.ITALIC,),
    "is in a heading or the index": (Mark.HEADING, Mark.INDEX),
    MARKED_CODE: (Mark.CODE,),
}


def marked(
    database: Database, edition: Edition, entry: Ints, batch: Ints, sentence: Ints
) -> dict[str, Flags]:
    """The features of some sentences, each for one entry."""
    index = Index(edition.index)
    starts = index.sentences[index.batch_sentences[batch] + sentence]
    asked = {"at": np.arange(len(entry)), "entry": entry, "document": index.document_at(starts)}
    database.register("asked", pyarrow.table(asked))
    found = database.sql(f"""SELECT asked.at, kind FROM {marks_by_document(edition)} AS mark
        JOIN {files([edition.index.documents])} AS d ON d.id = mark.id
        JOIN {edition.of_entries("spellings")} AS s ON spelling = lower(mark.text)
        JOIN asked ON asked.entry = s.entry AND asked.document = d.file_row_number""").fetchnumpy()
    return {
        name: np.isin(asked["at"], found["at"][np.isin(found["kind"], kinds)])
        for name, kinds in MARKS.items()
    }
