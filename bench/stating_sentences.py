"""Sentences that may state a relation: python bench/stating_sentences.py > stating.jsonl

They make a small corpus in which most terms occur once. `fit_relations.py` learns from it what
one sentence is worth. The first half of the Wikipedia text is used; the second is for tests.
"""

import json
import re

from setting import wikipedia

WORDS, MAX_WORDS = 3e6, 28  # of the text that is searched; of a sentence
# Each cue has this many sentences at most, which are spread over the text.
CUES = {
    r"\b(also|sometimes|often|commonly) (known as|called|termed|referred to as)\b": 260,
    r"\b(called|known as) (an? |the )?[a-z-]+( [a-z-]+)?,? \(?or\b": 70,
    r"\b(another (name|term|word) for|interchangeably|for short|or simply|synonym)": 50,
    r"[a-z]s,? such as [a-z]": 150,
    r"[a-z]s (of|in|from|for|on|with) ([a-z]+ ){0,2}[a-z]+,? such as [a-z]": 110,
    r"\(e\.g\.|[a-z], for example [a-z]|[a-z],? and other [a-z]": 140,
    r"\b(is|are) an? (kind|type|form|species|variety) of\b": 100,
}

if __name__ == "__main__":
    texts = (json.loads(line)["text"] for line in wikipedia(1, WORDS))
    sentences = [
        sentence
        for text in texts
        for sentence in re.split(r"(?<=[a-z]{2}\.) (?=[A-Z])|\n+", text)
        if sentence.count(" ") < MAX_WORDS
    ]
    chosen = []
    for cue, most in CUES.items():
        found = list(filter(re.compile(cue).search, sentences))
        chosen += found[:: max(len(found) // most, 1)][:most]
    for number, sentence in enumerate(dict.fromkeys(chosen)):
        print(json.dumps({"id": str(number), "text": sentence}))
