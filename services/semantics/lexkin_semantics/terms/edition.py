"""All that the building of one edition of a run's entries works with."""

from dataclasses import dataclass
from pathlib import Path

from lexkin_semantics.store.change import Change
from lexkin_semantics.store.database import Resources, files
from lexkin_semantics.store.workspace import CARRIED, RECENT, EntryFiles, IndexFiles, Run
from lexkin_semantics.terms.language import Language

# Raise it when terms or relations are found in a new way: `run` and `upgrade` then build them anew.
EDITION = 2
SUMMED = ("forms", "shapes")  # the kinds of finding that are counts by key
KINDS = (*SUMMED, "places", "statements", "definitions", "defining", "added")
KEYS = "keys"  # the table that leads from them to the entries


@dataclass(frozen=True, kw_only=True)
class Edition:
    run: Run
    files: EntryFiles
    index: IndexFiles
    batches: dict[str, int]  # each with its number
    carried: Change | None = None  # if an earlier run left the findings of the batches that stay
    patches: "Edition | None" = None  # that run's, if only the entries that change are made again
    only_keys: str = ""  # a table of the only keys whose counts are to be read
    language: Language
    added: list[str]  # the terms that the user wants, each as `text` in lower case or `text|UPOS`
    resources: Resources
    marks: Path | None = None  # the authors', which `marks.py` reads
    has_terms: bool = True  # not if its text is in a language that the model does not know

    def mined(self, kind: str) -> str:
        """SQL that reads one kind of finding, of all the batches."""
        names = [*self.layers(kind), *self.carried.added] if self.carried else self.batches
        rows = files(self.files.mined(kind, name) for name in names)
        if self.only_keys and kind in SUMMED:
            return f"(FROM {rows} SEMI JOIN {self.only_keys} USING (key))"
        return rows

    def layers(self, kind: str) -> list[str]:
        """What stands for the batches that an earlier run has mined."""
        return [CARRIED, RECENT] if self.files.mined(kind, RECENT).exists() else [CARRIED]

    def of_entries(self, name: str) -> str:
        """SQL that reads a table of this edition."""
        return files([self.files.table(name)])

    def of_words(self, name: str) -> str:
        """SQL that reads a table of the run's single words."""
        return files([self.run.thesaurus / f"{name}.parquet"])
