"""Look up the commonest forms of the raw text once, for every later text to use."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from lexkin_morph.analyser import MAX_LETTERS, Analyser
from lexkin_morph.lookup.entries import FILE, CommonForms
from lexkin_shared.arrays.codec import save
from lexkin_shared.payloads.chart import TokenChart

MAX_FORMS, MIN_COUNT = 100_000, 5


def counting(charts: Iterable[TokenChart], counts: Counter[str]) -> Iterator[TokenChart]:
    """The charts as they are. Their tokens are added to `counts` on the way."""
    for chart in charts:
        counts.update(dict(zip(chart.forms, np.bincount(chart.edge_form).tolist(), strict=False)))
        yield chart


def write_common_forms(analyser: Analyser, counts: Counter[str], out: Path) -> None:
    forms = (form for form, count in counts.most_common(MAX_FORMS) if count >= MIN_COUNT)
    entries = {form: analyser.look_up(form) for form in forms if len(form) <= MAX_LETTERS}
    save(CommonForms.of(entries), out / FILE)
