"""Where everything in a workspace is. docs/workspace.md describes the files."""

import json
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from lexkin_semantics.store.manifest import FORMAT, Finished, Manifest
from lexkin_semantics.store.storage import version_of, write_json
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.errors import InputError, WorkspaceError
from lexkin_shared.payloads.lemma_corrections import LemmaCorrections, by_lemma
from lexkin_shared.settings.languages import BUNDLED, OTHER

MANIFEST = "manifest.json"
TALLIES = ("rules", "arcs", "windows")
REPEATS = "repeats"
CARRIED = "carried"  # stands for all the batches that an earlier run has summed
RECENT = "recent"  # and for those of them that came after its entries were last made in full


@dataclass(frozen=True)
class Run:
    """The work on one set of batches under one set of settings."""

    folder: Path

    def round(self, number: int) -> Path:
        return self.folder / f"round-{number}"

    def posteriors(self, number: int, batch: str) -> Path:
        """The file of a batch's E-step.

        Written last, so it marks the batch as finished in that round.
        """
        return self.round(number) / "votes" / f"{batch}.bin"

    def tally(self, number: int, table: str, batch: str) -> Path:
        return self.round(number) / table / f"{batch}.npy"

    def shard(self, number: int, item: str) -> Path:
        return self.round(number) / "sums" / f"{item}.npy"

    def weights(self, version: int) -> Path:
        return self.folder / f"weights-{version}"

    def seal(self, version: int) -> Path:
        return self.weights(version) / "round.json"

    def trees(self, batch: str) -> Path:
        return self.folder / "trees" / f"{batch}.parquet"

    def extract(self, kind: str, batch: str) -> Path:
        """One batch's rows for a table of the thesaurus. They go when the run has finished."""
        return self.folder / "harvest" / f"{kind}-{batch}.parquet"

    def retracted(self, batch: str) -> Path:
        """Says whether the rows of a batch that the run drops can be taken off its base's sums."""
        return self.folder / "harvest" / f"retracted-{batch}.json"

    def passages(self, batch: str) -> Path:
        return self.folder / REPEATS / "passages" / f"{batch}.parquet"

    @property
    def echoes(self) -> Path:
        """The text that repeats earlier text. A run of an earlier release has no such file."""
        return self.folder / REPEATS / "echoes.parquet"

    @property
    def kept_echoes(self) -> Path:
        """Those of the run that this one adds to."""
        return self.folder / REPEATS / "kept.parquet"

    @property
    def copies(self) -> Path:
        return self.folder / REPEATS / "copies.parquet"

    @property
    def lemmas(self) -> Path:
        """The lemmas that the corpus corrected. A run of an earlier release has no such file."""
        return self.folder / "lemmas.json"

    def lemma_corrections(self) -> LemmaCorrections:
        return _corrections(self.lemmas, version_of(self.lemmas)) if self.lemmas.exists() else {}

    @property
    def thesaurus(self) -> Path:
        return self.folder / "thesaurus"

    def built(self, part: str) -> Path:
        return self.thesaurus / f"{part}.json"

    @property
    def index(self) -> "IndexFiles":
        return IndexFiles(self.folder / "index")

    def entries(self, edition: str) -> "EntryFiles":
        return EntryFiles(self.folder / f"entries-{edition}")


@dataclass(frozen=True)
class IndexFiles:
    """A run's search index."""

    folder: Path

    @property
    def parts(self) -> Path:
        """Holds each batch's part, until the index is finished."""
        return self.folder / "parts"

    def types_of(self, batch: str) -> Path:
        return self.parts / f"{batch}.parquet"

    def columns_of(self, batch: str) -> Path:
        return self.parts / f"{batch}.columns"

    @property
    def facts(self) -> Path:
        """Written last, so it marks the index as whole."""
        return self.folder / "index.json"

    @property
    def documents(self) -> Path:
        return self.folder / "documents.parquet"

    def array(self, name: str) -> Path:
        return self.folder / f"{name}.npy"

    def open(self, name: str) -> Ints:
        return np.asarray(np.load(self.array(name), "r"))


@dataclass(frozen=True)
class EntryFiles:
    """One edition of a run's terms and relations. Another can be built beside it."""

    folder: Path

    @property
    def mining(self) -> Path:
        """Holds each batch's findings, until the edition is finished."""
        return self.folder / "mining"

    def mined(self, kind: str, batch: str) -> Path:
        return self.mining / f"{kind}-{batch}.parquet"

    @property
    def carried(self) -> Path:
        """Holds the findings about this edition's entries, for an addition to build on."""
        return self.folder / CARRIED

    def kept(self, kind: str, layer: str = CARRIED) -> Path:
        return self.carried / f"{kind if layer == CARRIED else f'{kind}-{layer}'}.parquet"

    def table(self, name: str) -> Path:
        return self.folder / f"{name}.parquet"

    @property
    def entry_of(self) -> Path:
        """By the id of a word or a term: its entry, or -1."""
        return self.folder / "entry-of.npy"

    @property
    def echoes(self) -> Path:
        """By the id of a term: its occurrences in repeated text, if any term has some."""
        return self.folder / "echoes.npy"

    @property
    def usage(self) -> Path:
        """A cache of what these entries have of the user's concepts."""
        return self.folder / "usage.sqlite"

    @property
    def reviewed(self) -> Path:
        """A cache of which of these entries the user's decisions reach."""
        return self.folder / "reviewed.json"

    @property
    def parted(self) -> tuple[Path, Path]:
        """The words that have an opposite, and their vectors after the two were moved apart."""
        return self.folder / "parted-words.npy", self.folder / "parted-vectors.npy"

    def built(self, part: str) -> Path:
        return self.folder / f"{part}.json"


@dataclass(frozen=True)
class Workspace:
    folder: Path
    language: str = ""  # the part that `finished` is of; if empty, the first that has finished

    @property
    def inbox(self) -> Path:
        return self.folder / "inbox"

    def parcel(self, name: str) -> Path:
        return self.inbox / f"{name}.parquet"

    def request(self, name: str) -> Path:
        return self.inbox / f"{name}.request"

    def plan(self, request: str) -> Path:
        return self.inbox / f"{request}.plan"

    @property
    def decisions(self) -> Path:
        return self.folder / "decisions.tsv"

    @property
    def vocabulary(self) -> Path:
        return self.folder / "vocabulary.sqlite"

    @property
    def addresses(self) -> Path:
        return self.folder / "addresses.json"

    def text(self, batch: str) -> Path:
        return self.folder / "text" / f"{batch}.parquet"

    def metadata(self, request: str) -> Path:
        return self.folder / "metadata" / f"{request}.parquet"

    def marks(self, request: str) -> Path:
        return self.folder / "marks" / f"{request}.parquet"

    def skipped(self, request: str) -> Path:
        return self.folder / "skipped" / f"{request}.parquet"

    def origins(self, request: str) -> Path:
        return self.folder / "origins" / f"{request}.parquet"

    def sources(self, request: str) -> Path:
        return self.folder / "sources" / f"{request}.parquet"

    def forests(self, key: str) -> Path:
        return self.folder / "forests" / key

    def forest(self, key: str, batch: str) -> Path:
        return self.forests(key) / f"{batch}.bin"

    def run(self, name: str) -> Run:
        return Run(self.folder / "runs" / name)

    def translations(self, alignment: str) -> Path:
        return self.folder / "translations" / alignment

    def summed_base(self, manifest: Manifest) -> Run | None:
        """The run to whose sums this one only adds, if there is one."""
        return self.run(manifest.base) if manifest.is_summed else None

    def exists(self) -> bool:
        return (self.folder / MANIFEST).exists()

    def create(self) -> None:
        """The folders. The manifest comes with the first request."""
        for name in ("inbox", "text", "skipped", "forests", "runs"):
            (self.folder / name).mkdir(parents=True, exist_ok=True)

    def pending_requests(self) -> list[str]:
        paths = sorted(self.inbox.glob("*.request"))
        return [path.stem for path in paths]

    def read(self) -> Manifest:
        """The manifest, or an empty one for a workspace that has had no request yet."""
        try:
            stored = json.loads((self.folder / MANIFEST).read_bytes())
            if (version := stored["format"]) not in range(1, FORMAT + 1):
                raise WorkspaceError(f"{self.folder} has format {version}; upgrade lexkin")
            return Manifest.from_json(stored)
        except (FileNotFoundError, NotADirectoryError):
            if self.inbox.is_dir():
                return Manifest()
            raise WorkspaceError(f"{self.folder} is not a workspace: no {MANIFEST}") from None
        except (ValueError, KeyError, TypeError) as error:
            raise WorkspaceError(f"{self.folder / MANIFEST} is damaged: {error!r}") from error

    def finished(self) -> Finished:
        """The last finished state, which stays whole while a run adds to it."""
        parts = self.finished_parts()
        return parts[self.language_among(parts)]

    def finished_parts(self) -> dict[str, Finished]:
        """By language, the first one first."""
        return {part.language: part.finished for part in self.read().parts if part.finished}

    def language_among(self, parts: dict[str, Finished]) -> str:
        """The key of the finished part that this workspace stands for."""
        if not parts:
            raise WorkspaceError(f"{self.folder} has no finished run yet; see `lexkin status`")
        if self.language and self.language not in parts:
            if OTHER in parts and self.language not in BUNDLED:
                raise InputError(
                    f"lexkin has no model for the language {self.language!r}, so any such text is "
                    f"under {OTHER!r}: search it with --where language={self.language}"
                )
            raise InputError(
                f"{self.folder} has no finished text in the language {self.language!r}; "
                f"it has {', '.join(parts)}"
            )
        return self.language or next(iter(parts))

    def write(self, manifest: Manifest) -> None:
        write_json(self.folder / MANIFEST, manifest.to_json())


@lru_cache(maxsize=4)
def _corrections(path: Path, _version: tuple[int, int, int]) -> LemmaCorrections:
    """Cached, since every batch needs them and they grow with the corpus."""
    return by_lemma(json.loads(path.read_bytes()))
