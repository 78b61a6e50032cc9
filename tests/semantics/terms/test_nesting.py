import random

import numpy as np
import pyarrow
import pytest

from lexkin_semantics.terms.nesting import nesting


@pytest.mark.parametrize("size", [0, 1, 200])
def test_nesting_is_what_a_search_through_all_the_candidates_finds(size):
    choose = random.Random(size)
    texts = [" ".join(choose.choices("abcd", k=choose.randint(1, 5))) for _ in range(size)]
    counts = np.array([choose.randint(1, 99) for _ in texts], np.float64)
    is_whole = np.array([choose.random() < 0.5 for _ in texts], np.bool_)
    found = nesting(pyarrow.array(texts, pyarrow.string()), counts, is_whole)
    assert len(found.holders) == size
    for row, text in enumerate(texts):
        around = [
            other
            for other, longer in enumerate(texts)
            for at in range(len(longer))
            if longer != text and longer.startswith(text, at)
        ]
        assert found.holders[row] == is_whole[around].sum()
        assert found.fullest[row] == counts[around].max(initial=0)
        assert found.openers[row] == sum(other.startswith(f"{text[0]} ") for other in texts)
        assert found.is_phrase[row] == (" " in text)
