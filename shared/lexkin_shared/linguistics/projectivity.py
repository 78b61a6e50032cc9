"""Whether a dependency tree can be drawn without crossing arcs."""


def is_projective(heads: list[int]) -> bool:
    """Whether no two arcs cross.

    `heads[i]` is the head of word `i + 1`; the root's arc comes from position 0.
    """
    arcs = sorted((min(head, word), -max(head, word)) for word, head in enumerate(heads, 1))
    open_ends: list[int] = []
    for left, negated_right in arcs:
        while open_ends and open_ends[-1] <= left:
            open_ends.pop()
        if open_ends and -negated_right > open_ends[-1]:
            return False
        open_ends.append(-negated_right)
    return True
