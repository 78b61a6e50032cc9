"""The two numberings of a finished run. `Entries.word` and `Entries.of` lead between them."""

from typing import NewType

# A row of the table of words. The ids of the terms follow those of the words.
WordId = NewType("WordId", int)
# A row of the table of entries. The user's terms that have no entry are numbered after them.
EntryRow = NewType("EntryRow", int)

NO_ENTRY = EntryRow(-1)
