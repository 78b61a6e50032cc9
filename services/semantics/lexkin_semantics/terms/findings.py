"""Keep what the batches found of the entries, so that a change mines only its own batches."""

from lexkin_semantics.store.change import Change
from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.store.storage import link
from lexkin_semantics.store.workspace import CARRIED, RECENT, EntryFiles
from lexkin_semantics.terms import shapes
from lexkin_semantics.terms.edition import KEYS, KINDS, SUMMED, Edition
from lexkin_semantics.terms.mentions import COUNTS
from lexkin_semantics.terms.roles import ROLES

# By kind: the columns that name a row, and those that are summed.
_COLUMNS = {
    "forms": (("key", "form", "word"), (*COUNTS, *ROLES)),
    "shapes": (shapes.NAMING, shapes.SUMS),
}


def keep_findings(database: Database, edition: Edition) -> None:
    """An edition that only patches another leaves that one's files, and adds a small layer."""
    keys = files([edition.files.mined(KEYS, "all")])
    terms = f"SELECT key FROM {keys} WHERE id >= (SELECT count(*) FROM {edition.of_words('words')})"
    # More text may yet show that a phrase is fixed.
    unfixed = f"SELECT key FROM {files([edition.files.mined('unfixed', 'all')])}"
    database.execute(f"CREATE TEMP TABLE known AS SELECT key FROM {keys} UNION {unfixed}")
    wanted = dict.fromkeys(SUMMED, "key IN (FROM known)") | {
        "places": f"key IN ({terms} UNION {unfixed})",
        "statements": "x IN (FROM known) AND y IN (FROM known)",
        "defining": "x IN (FROM known)",
    }
    edition.files.carried.mkdir(exist_ok=True)
    for kind in _kinds(edition):
        condition, mined = wanted.get(kind, "true"), edition.files.mined
        rows, layer = f"FROM {edition.mined(kind)} WHERE {condition}", CARRIED
        if edition.patches and edition.carried:
            link(mined(kind, CARRIED), edition.files.kept(kind))
            parts = [f"FROM {files([mined(kind, RECENT)])}" for _ in edition.layers(kind)[1:]]
            parts += [
                f"FROM {files([mined(kind, b)])} WHERE {condition}" for b in edition.carried.added
            ]
            rows, layer = " UNION ALL ".join(parts), RECENT
        if rows:
            rows = _summed(kind, rows) if kind in SUMMED else rows
            write_query(database, f"FROM ({rows}) ORDER BY ALL", edition.files.kept(kind, layer))
    link(edition.files.mined(KEYS, "all"), edition.files.kept(KEYS))


def carry_findings(database: Database, edition: Edition, base: EntryFiles, change: Change) -> None:
    """Write the findings that `base` kept, less those of the dropped batches."""
    for kind in _kinds(edition):
        layers = (base.kept(kind, layer) for layer in (CARRIED, RECENT))
        rows = files(path for path in layers if path.exists())
        if kind in SUMMED:
            naming, sums = _COLUMNS[kind]
            negative = ", ".join([*naming, *(f"-{name} AS {name}" for name in sums)])
            dropped = files(edition.files.mined(kind, batch) for batch in change.dropped)
            both = f"FROM {rows} UNION ALL BY NAME SELECT {negative} FROM {dropped}"
            rows = f"({_summed(kind, both)} HAVING sum(count) > 0)"
        else:
            rows = change.renumbered(rows)
        write_query(database, f"FROM {rows}", edition.files.mined(kind, CARRIED))


def _kinds(edition: Edition) -> list[str]:
    return [kind for kind in KINDS if kind != "shapes" or edition.language.morphology]


def _summed(kind: str, rows: str) -> str:
    naming, names = _COLUMNS[kind]
    sums = (f"greatest(sum({name}), 0)::INTEGER AS {name}" for name in names)
    return f"SELECT {', '.join([*naming, *sums])} FROM ({rows}) GROUP BY ALL"
