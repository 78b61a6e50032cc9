import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lexkin_shared.arrays.columns import intern
from lexkin_tokenizer.automata.stretches import distinct_stretches

BOUNDS = st.tuples(st.integers(0, 20), st.integers(0, 4))


@given(st.text("ab\0é😀", min_size=24, max_size=24), st.lists(BOUNDS, max_size=60))
def test_stretches_are_numbered_as_their_strings_would_be(text, bounds):
    starts, sizes = np.array(bounds, np.int32).reshape(-1, 2).T.copy()
    ids, table = distinct_stretches(text, starts, starts + sizes)
    wanted = intern([text[start : start + size] for start, size in bounds])
    assert (ids.tolist(), table) == (wanted[0].tolist(), wanted[1])
