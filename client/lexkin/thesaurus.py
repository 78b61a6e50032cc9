"""A finished workspace, and everything that can be asked of it."""

from collections.abc import Iterable
from os import PathLike, fspath
from pathlib import Path
from statistics import mode
from typing import TYPE_CHECKING, Any, Unpack

from lexkin.checking.findings import Finding
from lexkin.curating import Curating
from lexkin.inprocess.sentences import Sentence, sentences_of
from lexkin.options import CheckOptions, Place, read_options_of, spelled_out
from lexkin.searching import Searching
from lexkin.translating import Translating
from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.corpus import asked
from lexkin_semantics.counting.window import collocates
from lexkin_semantics.entries import terms
from lexkin_semantics.examples import concordance
from lexkin_semantics.neighbours import neighbourhood, similarity
from lexkin_semantics.notices import notify
from lexkin_semantics.results import (
    Agreement,
    Change,
    Cluster,
    Collocate,
    Comparison,
    Entry,
    Example,
    MapPoint,
    Neighbour,
    Sense,
    Term,
    Word,
)
from lexkin_semantics.search.subcorpus import Where, listed
from lexkin_semantics.sketches import sketch
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.store.status import on_disk
from lexkin_semantics.suggestions.results import Suggestion
from lexkin_semantics.suggestions.suggester import Suggester
from lexkin_semantics.translations.bitext import with_other_sides
from lexkin_shared.errors import InputError, reported
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.settings.choices import ExportFormat, Measure, chosen

if TYPE_CHECKING:
    from lexkin.checking.checker import Checker


class Thesaurus(Searching, Translating, Curating):
    """The questions that a finished workspace can answer.

    Answers come from the state that was finished when it was opened, unless documents have
    since been removed or replaced. A word or a term is given as a lemma, an inflected form or
    `lemma|UPOS`. One that the corpus lacks raises `UnknownWordError`, unless it is close to one
    that the corpus has: a warning then says which was taken.

    A workspace may have several languages. Without `language`, a search covers them all, a word
    is looked up in the one that has it most often, and a list is of the first that `where` leaves.
    """

    def __init__(self, workspace: str | PathLike[str], language: str | None = None) -> None:
        super().__init__(workspace, language)
        self._suggester: Suggester | None = None
        self._checking: Checker | None = None

    def __repr__(self) -> str:
        language = f", language={self._pinned!r}" if self._pinned else ""
        return f"Thesaurus({str(self._corpus.workspace.folder)!r}{language})"

    def status(self) -> dict[str, Any]:
        """The corpus's size, rounds and skipped documents, as `lexkin status --json` has them."""
        return on_disk(self._corpus.workspace)

    @property
    def has_terms(self) -> bool:
        """False for a workspace of format 1, until `upgrade` has built its terms and relations."""
        return self._corpus.entries.are_built

    @property
    def has_index(self) -> bool:
        """False for a workspace of format 1 or 2, until `upgrade` has built its search index."""
        return self._corpus.run.index.facts.exists()

    def word(self, word: str) -> Word:
        """The reading that the other methods take."""
        corpus = self._asked(word)._corpus
        return corpus.words[asked.content_word(corpus, word)]

    def readings(self, word: str) -> list[Word]:
        """Every content word that it may mean, likeliest first."""
        corpus = self._asked(word)._corpus
        found = (corpus.words[number] for number in asked.readings(corpus, word))
        return [reading for reading in found if reading.upos in CONTENT]

    def complete(self, prefix: str, top: int = 10) -> list[Word]:
        return asked.completions(self._corpus, prefix, top)

    def suggest(
        self,
        terms: str | Iterable[str],
        relation: str = "synonym",
        *,
        candidates: Iterable[str] | None = None,
        top: int = 5,
    ) -> list[Suggestion]:
        """The `top` likeliest synonyms or `broader` terms of each term, which may be any text.

        They are the user's concepts and the corpus's good terms, or else among the `candidates`.
        """
        asked = [terms] if isinstance(terms, str) else list(terms)
        own = mode(map(self._meaning, asked)) if asked else self  # the language of most of them
        scheme = own._scheme
        return own._suggester_of(scheme).suggest(scheme, asked, relation, candidates, top)

    def _suggester_of(self, scheme: Scheme) -> Suggester:
        if (suggester := self._suggester) is None or suggester.corpus is not scheme.corpus:
            suggester = self._suggester = Suggester(scheme.corpus)
        return suggester

    def terms(self, top: int = 50, *, skip: int = 0, where: Where = ()) -> list[Term]:
        """The corpus's terms of one or more words, the best first."""
        corpus = self._asked(where=(where := listed(where)))._corpus
        return terms.terms(corpus, top, skip, corpus.subcorpus(where))

    def entry(self, term: str, top: int = 10) -> Entry:
        """A term's forms, definitions, examples and senses, and `top` relations of each type."""
        return self._entry(term, top, is_brief=False)

    def _entry(self, term: str, top: int, is_brief: bool) -> Entry:
        from lexkin_semantics.entries.entry import entry

        own = self._asked(term)

        def line_above(found: EntryRow) -> list[str]:
            """Unless all the concepts have been made, only those above the entry are."""
            return (own._scheme if own._made else Scheme(own._corpus, above=found)).line_above(
                found
            )

        return entry(own._corpus, term, top, line_above, is_brief)

    @spelled_out
    def check(
        self,
        inputs: Place | Iterable[Place],
        *,
        model: Place | None = None,
        **options: Unpack[CheckOptions],
    ) -> list[Finding]:
        """The deprecated names in files, folders or patterns. It raises if one cannot be read.

        In translations, also the segments that lack the accepted translation of a term.
        """
        paths = [fspath(p) for p in ([inputs] if isinstance(inputs, str | PathLike) else inputs)]
        with reported():
            report = self._checker(model).files(paths, read_options_of(options, notify))
        report.require_all_read()
        return report.findings

    def check_text(self, text: str, *, model: Place | None = None) -> list[Finding]:
        """The deprecated names in plain text, which may have Markdown's code in it."""
        return self._checker(model).text(text)

    def _checker(self, model: Place | None) -> "Checker":
        from lexkin.checking.checker import Checker

        wanted, made = (self._corpus, None if model is None else Path(model)), self._checking
        if made is None or (made.corpus, made.model) != wanted:
            with reported():
                made = self._checking = Checker(*wanted, is_pinned=bool(self._pinned))
        return made

    def similar(
        self,
        word: str,
        top: int = 20,
        *,
        related: bool = False,
        upos: str | None = None,
        min_count: int = 0,
        candidates: Iterable[str] | None = None,
    ) -> list[Neighbour]:
        """Words that are alike and of the same part of speech or, with `related`, of one topic."""
        corpus = self._asked(word)._corpus
        return similarity.similar(corpus, word, top, related, upos, min_count, candidates)

    def neighbourhood(self, word: str, top: int = 30, *, related: bool = False) -> list[MapPoint]:
        """The nearest words but for the rarest, ordered and grouped by their own likeness."""
        return neighbourhood.neighbourhood(self._asked(word)._corpus, word, top, related)

    def compare(
        self, first: str, second: str, top: int = 10, *, related: bool = False
    ) -> Comparison:
        return similarity.compare(self._asked(first, second)._corpus, first, second, top, related)

    def sketch(
        self,
        word: str,
        top: int = 8,
        *,
        measure: str = "logdice",
        relation: str | None = None,
        min_count: float | None = None,
        where: Where = (),
        window: int | None = None,
    ) -> list[Collocate]:
        """The `top` collocates in each relation, by logdice, ppmi, t-score or log-likelihood.

        With `window`, they are the words within that many places, in any relation or none.
        """
        corpus = self._asked(word, where=(where := listed(where)))._corpus
        by, part = chosen(Measure, measure), corpus.subcorpus(where)
        if window is None:
            return sketch.sketch(corpus, word, top, by, min_count, relation, part)
        if relation is not None:
            raise InputError("give a relation or a window, not both")
        return collocates(corpus, word, window, part, top, by, min_count)

    def examples(
        self,
        word: str,
        relation: str | None = None,
        collocate: str | None = None,
        top: int = 10,
        *,
        skip: int = 0,
        where: Where = (),
    ) -> list[Example]:
        corpus = self._asked(word, where=(where := listed(where)))._corpus
        part = corpus.subcorpus(where)
        found = concordance.examples(corpus, word, relation, collocate, top, skip, part)
        return with_other_sides(corpus, found)

    def senses(self, word: str, top: int = 8) -> list[Sense]:
        """The word's senses in this corpus, each with `top` neighbours, contexts and examples."""
        from lexkin_semantics.senses.senses import senses

        return senses(self._asked(word)._corpus, word, top)

    def sentence(self, address: str) -> Sentence:
        """The parsed sentence that `Example.sentence` names."""
        corpus = self._holding(address)._corpus
        return next(sentences_of(concordance.tree(corpus, address)))

    def clusters(self, top: int = 30, *, upos: str | None = None, skip: int = 0) -> list[Cluster]:
        return similarity.clusters(self._corpus, top, upos, skip)

    def changes(self, top: int = 10, *, skip: int = 0) -> list[Change]:
        """Attachments that the EM rounds changed, the surest first."""
        return concordance.changes(self._corpus, top, skip)

    def evaluate(self, pairs: str | PathLike[str], *, related: bool = False) -> Agreement:
        """How well the similarities agree with a file of human ratings."""
        from lexkin.evaluation.similarity import agreement

        with reported():
            return agreement(self._corpus, Path(pairs), related)

    def export(
        self,
        format: str,
        out: str | PathLike[str],
        *,
        related: bool = False,
        top: int | None = None,
        min_score: float | None = None,
        model: str | PathLike[str] | None = None,
        weighted: bool = False,
        dictionary: bool = True,
        base_iri: str | None = None,
        accepted: bool = False,
    ) -> None:
        """Write a file in one of the formats of `lexkin export`, or for `html` a folder."""
        from lexkin.exports import export
        from lexkin.exports.selection import Selection

        selection = Selection(
            related=related,
            top=top,
            min_score=min_score,
            model=None if model is None else Path(model),
            weighted=weighted,
            dictionary=dictionary,
            base_iri=base_iri,
            accepted=accepted,
        )
        with reported():
            corpora = [one._corpus for one in self._searched()]
            export(corpora, chosen(ExportFormat, format), Path(out), selection)
