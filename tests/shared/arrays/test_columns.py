import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lexkin_shared.arrays.columns import grouped

NEAR_A_LIMIT = st.builds(lambda bits, step: 2**bits + step, st.integers(55, 62), st.integers(-1, 1))


@given(st.lists(st.integers(-5, 5) | NEAR_A_LIMIT | NEAR_A_LIMIT.map(int.__neg__), max_size=40))
def test_codes_are_grouped_as_numpy_groups_them(codes):
    codes = np.array(codes, np.int64)
    wanted = np.unique(codes, return_index=True, return_inverse=True)
    assert [column.tolist() for column in grouped(codes)] == [column.tolist() for column in wanted]
