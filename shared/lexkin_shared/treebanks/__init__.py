"""Read and write annotated sentences, in CoNLL-U and in brackets."""
