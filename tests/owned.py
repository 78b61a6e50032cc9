"""Short ways to import a table, and to look at the concepts that come of it."""

from contextlib import contextmanager

from lexkin_semantics.notices import noticed


def imported(thesaurus, folder, *rows, name="glossary.tsv"):
    """A row's cells have ` | ` between them. It returns the numbers added, changed, unchanged."""
    (path := folder / name).write_text("".join(row.replace(" | ", "\t") + "\n" for row in rows))
    return tuple(vars(thesaurus.import_vocabulary(path)).values())


def names(concept, status=None):
    return [label.text for label in concept.labels if status in (None, label.status)]


def linked(concept, kind):
    return [concept.linked[id_] for id_ in getattr(concept, kind)]


def state(thesaurus):
    """All that a change may touch."""
    listed = thesaurus.concepts(1000) + thesaurus.concepts(1000, status="rejected")
    return {concept.id: concept for concept in listed}, thesaurus.decisions()


@contextmanager
def notices():
    told = []
    with noticed(told.append):
        yield told
