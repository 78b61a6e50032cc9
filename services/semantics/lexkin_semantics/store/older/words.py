"""The words of a run of format 1 or 2 have their acronyms in lower case."""


def joined_word(words: str, key: str) -> str:
    """SQL that joins the row of the table `words` for a key, as `w` or else as `folded`."""
    return f"""LEFT JOIN {words} AS w ON w.word = {key}
        LEFT JOIN {words} AS folded ON folded.word =
            lower(regexp_replace({key}, '[A-Z]+$', '')) || split_part({key}, '|', -1)"""
