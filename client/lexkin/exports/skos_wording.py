"""A concept's labels and notes as SKOS statements: as the imported file had them, if they hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from lexkin.vocabularies.rdf_terms import (
    LABELS,
    NOTES,
    XL_LABELS,
    Form,
    Literal,
    Statement,
)
from lexkin.vocabularies.wording import comparable, language_tag
from lexkin_semantics.results import Label, Note
from lexkin_semantics.vocabulary.records import ADMITTED, PREFERRED

_PREFERRING = (LABELS[PREFERRED], XL_LABELS[PREFERRED])


class Forms:
    """Text without a language got one when it was imported: the glossary's, unless told."""

    def __init__(self, forms: list[Form], wordings: Sequence[Label | Note], language: str) -> None:
        self._language, self._forms = language, defaultdict[tuple[str, str], list[Form]](list)
        tagged = {(comparable(form.text), form.language) for form in forms}
        for form in forms:
            text, tag = comparable(form.text), form.language
            if not tag:
                given = [self.language_of(one) for one in wordings if comparable(one.text) == text]
                tag = min(given, key=lambda t: ((text, t) in tagged, t != language), default="")
            self._forms[text, tag].append(form)

    def of(self, wording: Label | Note) -> list[Form]:
        if not self._forms:
            return []
        return self._forms.get((comparable(wording.text), self.language_of(wording)), [])

    def language_of(self, wording: Label | Note) -> str:
        return language_tag(wording.language) or self._language


def label_statements(labels: list[Label], forms: Forms) -> Iterator[Statement]:
    renamed = {
        forms.language_of(label)
        for label in labels
        if label.status == PREFERRED and all(form.role != PREFERRED for form in forms.of(label))
    }
    with_preferred = set[str]()
    for label in labels:
        found, status = forms.of(label), label.status
        if _is_as_read(label, found, forms.language_of(label) in renamed):
            yield from ((form.predicate, form.value) for form in found)
            continue
        language = language_tag(label.language)
        if status == PREFERRED:
            status = ADMITTED if language in with_preferred else PREFERRED
            with_preferred.add(language)
        for value in [form.value for form in found] or [Literal(label.text, language)]:
            yield (LABELS if isinstance(value, Literal) else XL_LABELS)[status], value


def _is_as_read(label: Label, found: list[Form], is_renamed: bool) -> bool:
    """A file may prefer a label that lexkin cannot. It stays so until the user prefers another."""
    if label.status != PREFERRED and any(form.predicate in _PREFERRING for form in found):
        if is_renamed:
            return False
        if label.status == ADMITTED and any(not form.language for form in found):
            return True
    return any(form.role == label.status for form in found)


def note_statements(note: Note, forms: Forms) -> list[Statement]:
    as_read = [(form.predicate, form.value) for form in forms.of(note) if form.role == note.kind]
    return as_read or [(NOTES[note.kind], Literal(note.text, language_tag(note.language)))]
