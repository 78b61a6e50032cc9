"""A SKOS concept's labels and notes, with the form in which the file states each."""

from lexkin.vocabularies.rdf_terms import (
    LABELS,
    NOTES,
    OWL,
    RDF,
    RDFS,
    SKOS,
    XL,
    XL_LABELS,
    Form,
    Graph,
    Literal,
    Statement,
    Value,
)
from lexkin.vocabularies.wording import on_one_line, writable
from lexkin_semantics.vocabulary.records import ADMITTED, DEPRECATED, NOTE, PREFERRED

_STATUSES = {p: status for labels in (LABELS, XL_LABELS) for status, p in labels.items()}
_KINDS = {predicate: kind for kind, predicate in NOTES.items()} | {
    f"{SKOS}{kind}Note": NOTE for kind in ("scope", "history", "editorial", "change")
}
_RANKS = {PREFERRED: 0, ADMITTED: 1, DEPRECATED: 2}
_LABEL = f"{RDFS}label"


def is_obsolete(statements: list[Statement]) -> bool:
    flags = (value for predicate, value in statements if predicate == f"{OWL}deprecated")
    return any(isinstance(flag, Literal) and flag.text.lower() in ("true", "1") for flag in flags)


def name_forms(graph: Graph, subject: str) -> list[Form]:
    """A text has one status in a language, and a language has one preferred name at most."""
    statements = graph[subject]
    stated = [(_STATUSES[p], p, value) for p, value in statements if p in _STATUSES]
    if not any(status == PREFERRED for status, _, _ in stated):
        stated += [(PREFERRED, p, value) for p, value in statements if p == _LABEL]
    obsolete, forms = is_obsolete(statements), []
    statuses, with_preferred = dict[tuple[str, str], str](), set[str]()
    for status, predicate, value in sorted(stated, key=lambda row: _RANKS[row[0]]):
        literal = _literal(graph, value, f"{XL}literalForm")
        if literal is None or not (text := on_one_line(literal.text)):
            continue
        if obsolete:
            status = DEPRECATED
        elif status == PREFERRED and literal.language in with_preferred:
            status = ADMITTED
        elif status == PREFERRED:
            with_preferred.add(literal.language)
        status = statuses.setdefault((text, literal.language), status)
        forms.append(Form(text, literal.language, status, predicate, value))
    return forms


def note_forms(graph: Graph, subject: str) -> list[Form]:
    return [
        Form(text, literal.language, _KINDS[predicate], predicate, value)
        for predicate, value in graph[subject]
        if predicate in _KINDS
        and (literal := _literal(graph, value, f"{RDF}value"))
        and (text := writable(literal.text).strip())
    ]


def are_plain(forms: list[Form]) -> bool:
    """Whether the writer would state them so without being told."""
    return all(
        form.language
        and form.value == (form.text, form.language, "")
        and form.predicate == (LABELS.get(form.role) or NOTES[form.role])
        for form in forms
    )


def _literal(graph: Graph, value: Value, holder: str) -> Literal | None:
    """The value itself, or the text of the node that it is."""
    if isinstance(value, Literal):
        return value
    inner = (found for predicate, found in graph.get(value, ()) if predicate == holder)
    return next((found for found in inner if isinstance(found, Literal)), None)
