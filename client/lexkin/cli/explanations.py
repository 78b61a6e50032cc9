"""Print a token chart, and the explanation of a parse."""

from itertools import groupby

from lexkin.cli.output import one_line, print_table
from lexkin.drawing.arcs import text_arcs
from lexkin.inprocess.inspection import LIKELY, Edge, Explanation, tree_count


def print_explanation(found: Explanation, with_corpus: bool) -> None:
    print("Token chart")
    print_edges(found.edges, "  ")
    print("\nAnalyses, out of context")
    likely = groupby(
        (a for a in found.analyses if a.probability >= LIKELY), lambda a: (a.token, a.form)
    )
    rows = (
        [
            token if token == form else f"{token}: {form}",
            ", ".join(f"{a.lemma}/{a.upos}/{a.xpos} {a.probability:.2f}" for a in analyses),
        ]
        for (token, form), analyses in likely
    )
    print_table(["", ""], rows, "  ")
    counts = map(tree_count, (found.log10_trees_unpruned, found.log10_trees))
    print("\nTrees: {} within the beams, {} after pruning".format(*counts))
    _print_trees(found)
    _print_doubts(found, with_corpus)


def print_edges(edges: list[Edge], indent: str = "") -> None:
    def ending(share: float) -> str:
        return "sure" if share == 1 else f"{share:.2f}" if share >= 0.02 else ""

    rows = (
        [
            e.start,
            e.end,
            e.form,
            f"{e.kind} (unknown)" if e.unknown else e.kind,
            e.weight,
            ending(e.ends_sentence),
        ]
        for e in edges
    )
    print_table(["start", "end", "token", "class", "weight", "sentence end"], rows, indent)


def _print_trees(found: Explanation) -> None:
    for sentence in found.sentences:
        print()
        arcs = text_arcs([token.head for token in sentence.tokens])
        widths = [
            max(len(one_line(getattr(t, name))) for t in sentence.tokens)
            for name in ("form", "deprel", "lemma")
        ]
        for line, token in zip(arcs, sentence.tokens, strict=True):
            cells = (
                one_line(cell).ljust(width)
                for cell, width in zip((token.form, token.deprel, token.lemma), widths, strict=True)
            )
            print(f"  {line} {'  '.join(cells)}  {token.upos}")


def _print_doubts(found: Explanation, with_corpus: bool) -> None:
    if not found.doubts:
        print("\nNo arc is in doubt.")
    for doubt in found.doubts:
        remark = ": the corpus changed its head" if doubt.changed else ""
        print(f"\n{one_line(doubt.word)} (at {doubt.start}){remark}")
        columns: dict[str, list[object]] = {
            "": ["*" if arc.chosen else "" for arc in doubt.arcs],
            "head": [arc.head for arc in doubt.arcs],
            "relation": [arc.relation for arc in doubt.arcs],
            "tags": [arc.tags for arc in doubt.arcs],
            "posterior": [arc.posterior for arc in doubt.arcs],
            "without corpus": [arc.posterior_without_corpus for arc in doubt.arcs],
            "rule": [arc.rule for arc in doubt.arcs],
            "context": [arc.context for arc in doubt.arcs],
            "association": [arc.association for arc in doubt.arcs],
        }
        if not with_corpus:
            del columns["without corpus"]
        print_table(list(columns), zip(*columns.values(), strict=True), "  ")
    if with_corpus and not any(doubt.changed for doubt in found.doubts):
        print("\nThe corpus changed no head.")
