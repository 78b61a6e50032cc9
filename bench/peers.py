"""Parse standard input with a peer on one thread: python bench/peers.py spaCy|UDPipe

bench/README.md says how the two models were trained.
"""

import sys
from collections.abc import Iterator

from setting import PEERS


def udpipe(text: str) -> Iterator[str]:
    from ufal.udpipe import Model, Pipeline

    model = Model.load(str(PEERS / "udpipe-ewt.udpipe"))
    yield Pipeline(model, "tokenize", Pipeline.DEFAULT, Pipeline.DEFAULT, "conllu").process(text)


def spacy(text: str) -> Iterator[str]:
    from spacy import load

    paragraphs = [" ".join(part.split()) for part in text.split("\n\n") if part.strip()]
    for document in load(PEERS / "spacy-ewt").pipe(paragraphs, batch_size=64):
        for sentence in document.sents:
            for word in sentence:
                arc = (
                    (word.head.i - sentence.start + 1, word.dep_)
                    if word != sentence.root
                    else (0, "root")
                )
                analysis = (word.text, word.lemma_, word.pos_, word.tag_, word.morph)
                row = (word.i - sentence.start + 1, *analysis, *arc, "", "")
                yield "\t".join(str(cell) or "_" for cell in row) + "\n"
            yield "\n"


if __name__ == "__main__":
    sys.stdout.writelines({"spaCy": spacy, "UDPipe": udpipe}[sys.argv[1]](sys.stdin.read()))
