"""A table of decisions, as a terminologist saves it from an editor or a spreadsheet."""

import csv
import io
import re
from itertools import islice
from pathlib import Path

from lexkin.inputs.lists.word_lists import read_text
from lexkin_semantics.decisions.table import COLUMNS, Decision
from lexkin_shared.errors import InputError

MAX_TITLE_ROWS = 20
_GUARD = re.compile(r"^'(?=[=+\-@])")  # what the exports put before text that looks like a formula


def read_decision_file(path: Path) -> list[Decision]:
    """The decisions under the headings `decision`, `term`, `relation` and `other`.

    Other columns are passed over, and so are rows without a decision. So an export of the relations
    will do, once it has a column for the decisions.
    """
    text = read_text(path)
    for separator in "\t,;|":
        rows = csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t"
        )
        try:
            for cells in islice(rows, MAX_TITLE_ROWS):
                header = [cell.strip().lower() for cell in cells]
                if {*COLUMNS[:2]} <= {*header}:
                    records = (dict(zip(header, row, strict=False)) for row in rows)
                    return [
                        _decision(record)
                        for record in records
                        if record.get("decision", "").strip().lower() not in ("", "decision")
                    ]
        except (InputError, csv.Error) as error:
            raise InputError(f"{path}, line {rows.line_num}: {error}") from error
    raise InputError(f"{path} needs the headings {', '.join(COLUMNS)}; the last two are optional")


def _decision(record: dict[str, str]) -> Decision:
    verdict, term, relation, other = (_GUARD.sub("", record.get(name, "")) for name in COLUMNS)
    term, other = (
        f"{text.strip()}|{upos}"
        if text.strip() and (upos := record.get(name, "").strip())
        else text
        for text, name in ((term, "upos"), (other, "other_upos"))
    )
    return Decision.of(verdict, term, relation, other)
