"""The query language, done the slow and obvious way, over the sentences of CoNLL-U."""

import re
from itertools import permutations

from lexkin_semantics.search import query as q


class SlowMatcher:
    def __init__(self, sentences):
        self.words, self.sentences, self.documents = [], [], []
        for sentence in sentences:
            first = len(self.words)
            if "newdoc id" in sentence.comments:
                self.documents.append([first, first, sentence.comments["newdoc id"].split("-")[0]])
            for word in sentence.words:
                values = (word.form, word.lemma, word.upos, word.xpos, word.feats, word.relation)
                names = ("word", "lemma", "upos", "xpos", "feats", "deprel")
                head = first + word.head - 1 if word.head else None
                self.words.append(dict(zip(names, values, strict=True), head=head))
            self.sentences.append((first, len(self.words)))
            self.documents[-1][1] = len(self.words)

    def holds(self, test, at):
        match test:
            case q.Value(attribute, text, is_exact):
                value = self.words[at][attribute]
                return value == text if is_exact else bool(re.fullmatch(text, value))
            case q.All(parts):
                return all(self.holds(part, at) for part in parts)
            case q.Either(parts):
                return any(self.holds(part, at) for part in parts)
            case q.Not(part):
                return not self.holds(part, at)
        below = [other for other, word in enumerate(self.words) if word["head"] == at]
        return (
            self.holds(test.word, at)
            and not any(self.holds(absent, other) for absent in test.lacking for other in below)
            and any(
                all(map(self.holds, test.having, chosen))
                for chosen in permutations(below, len(test.having))
            )
        )

    def ends(self, pattern, states, stop):
        """Where the pattern can end, from each (place, labelled words) of `states`."""
        match pattern:
            case q.Word(test, label):
                return {
                    (
                        at + 1,
                        (*(p for p in named if p[0] != label), *([(label, at)] if label else [])),
                    )
                    for at, named in states
                    if at < stop and self.holds(test, at)
                }
            case q.Edge(is_start):
                edges = {sentence[not is_start] for sentence in self.sentences}
                return {state for state in states if state[0] in edges}
            case q.Choice(parts):
                return {end for part in parts for end in self.ends(part, states, stop)}
            case q.Sequence(parts):
                for part in parts:
                    states = self.ends(part, states, stop)
                return states
        found = set()
        for count in range(pattern.most + 1):
            found |= states if count >= pattern.least else set()
            if (later := self.ends(pattern.part, states, stop)) == states:
                return found | states
            states = later
        return found

    def agrees(self, comparison, named):
        (a, first), (b, second) = comparison.first, comparison.second
        if a not in named or b not in named:
            return False
        return (self.words[named[a]][first] == self.words[named[b]][second]) == comparison.is_equal

    def hits(self, query):
        spans = {
            (start, end)
            for low, high, genre in self.documents
            if all(bool(re.fullmatch(v, genre)) == (sign == "=") for _, sign, v in query.fields)
            for start in range(low, high)
            for end, named in self.ends(query.pattern, {(start, ())}, high)
            if end > start
            and all(self.agrees(comparison, dict(named)) for comparison in query.comparisons)
        }
        inside = {
            span: (low, high)
            for span in spans
            for low, high in self.sentences
            if low <= span[0] and span[1] <= high
        }
        if query.gives_sentences:
            return sorted(set(inside.values()))
        return sorted(inside if query.within_sentence else spans)
