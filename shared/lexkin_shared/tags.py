"""The universal parts of speech."""

UPOS = tuple(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
CONTENT = ("NOUN", "PROPN", "VERB", "ADJ", "ADV")  # every other part of speech is a stop word
