"""An ant colony over a document (Schwab, Goulian, Tchechmedjiev and Blanchon, 2012).

The graph is the text, its sentences, their words, and under each word a nest for each sense. Ants
gather energy and carry it home, led by pheromone and by the odour of related senses. One that meets
a related nest builds a bridge to it. So senses that go together feed each other.
"""

import numpy as np

from lexkin_semantics.disambiguation.problem import Problem
from lexkin_shared.arrays.columns import Floats, Ints, offsets_of, owners
from lexkin_shared.arrays.kernels import kernel

CYCLES, LIFE, RUNS = 100, 25, 3
START, BITE, LOAD = 30.0, 16.0, 56.0  # energy: of a node at first; taken at a node; carried at most
EVAPORATION, FAINT = 0.36, 0.01
ODOURS, BRIDGES = 4, 6  # remembered by a node; leading from a nest
ENERGY = 0.5  # the weight of a nest's log energy, beside its sense's own score
_NONE = -1


def search(problem: Problem) -> Ints:
    """By word: a sense."""
    word, senses = owners(problem.word_senses), len(problem.score)
    words, sentences = len(problem.sentence), int(problem.sentence.max()) + 1
    # Nodes are the nests, the words, the sentences and the text. An edge has its lower node's id.
    above = (
        senses + word,
        senses + words + problem.sentence,
        [senses + words + sentences] * sentences,
    )
    parent = np.concatenate([*above, [_NONE]]).astype(np.int32)
    children = offsets_of(np.bincount(parent[:-1], minlength=len(parent)))
    related = problem.related / np.float32(problem.related.mean() * 10 + 1e-9)
    energy = sum(_colony(parent, children, problem.synset, related, seed) for seed in range(RUNS))
    scores = problem.score + ENERGY * np.log(np.asarray(energy) / RUNS + START)
    return np.lexsort((-scores, word))[problem.word_senses[:-1]]


@kernel
def _colony(parent: Ints, children: Ints, synset: Ints, related: Floats, seed: int) -> Floats:
    """The nests' energy at the end. The children of a node are the nodes `children[node]` on."""
    np.random.seed(seed)
    nests, nodes = len(synset), len(parent)
    energy, trail = np.full(nodes, START), np.zeros(nodes)
    odour = np.full((nodes, ODOURS), _NONE)
    bridge, bridge_trail = np.full((nests, BRIDGES), _NONE), np.zeros((nests, BRIDGES))
    # A nest has at most one ant of each age, so an ant is a nest and its cycle of birth.
    at, load = np.full((nests, LIFE), _NONE), np.zeros((nests, LIFE))
    returning = np.zeros((nests, LIFE), np.bool_)
    ways, trails, appeal = np.zeros(nodes, np.int64), np.zeros(nodes), np.zeros(nodes)
    for cycle in range(CYCLES):
        for home in range(nests):
            oldest = cycle % LIFE
            if at[home, oldest] != _NONE:
                energy[at[home, oldest]] += load[home, oldest]
            at[home, oldest], load[home, oldest], returning[home, oldest] = _NONE, 1.0, False
            if energy[home] >= 1 and np.random.random() < np.arctan(energy[home]) / np.pi + 0.5:
                at[home, oldest] = home
                energy[home] -= 1
        for ant in range(nests * LIFE):
            home, age = ant // LIFE, ant % LIFE
            here, back = at[home, age], returning[home, age]
            if here == _NONE:
                continue
            count, total = 0, 1e-9
            if parent[here] != _NONE:
                ways[0], trails[0], count = parent[here], trail[here], 1
            for child in range(children[here], children[here + 1]):
                if child >= nests or child == home or parent[child] != parent[home]:  # no rival
                    ways[count], trails[count], count = child, trail[child], count + 1
            for slot in range(BRIDGES if here < nests else 0):
                if bridge_trail[here, slot] > FAINT:
                    ways[count], trails[count] = bridge[here, slot], bridge_trail[here, slot]
                    count += 1
            for i in range(count):
                way = ways[i]
                appeal[i] = 0.0
                if back and way < nests:
                    appeal[i] = 1.0 if way == home else related[synset[home], synset[way]]
                elif not back and min(here, way) >= nests:
                    appeal[i] = energy[way]
                elif not back and here < nests:  # a bridge leads to the food around its far end
                    appeal[i] = energy[way if way >= nests else parent[way]]
                for slot in range(ODOURS if back and way >= nests else 0):
                    if odour[way, slot] != _NONE:
                        other = odour[way, slot]
                        appeal[i] += 1.0 if other == home else related[synset[home], synset[other]]
                total += appeal[i]
            whole = 0.0
            for i in range(count):
                scent = trails[i] / (1 + trails[i]) if back else 1 / (1 + trails[i])
                enters = ways[i] < nests <= here
                whole += appeal[i] / total + (0.0 if enters else scent / count) + 1e-9
                appeal[i] = whole
            drawn = int(np.searchsorted(appeal[:count], np.random.random() * whole))
            there = ways[min(drawn, count - 1)]

            if back and there < nests and there != home:  # a friend: share, and bridge home
                energy[there] += load[home, age] / 2
                load[home, age] /= 2
                if parent[there] != parent[home]:
                    _strengthen(bridge, bridge_trail, home, there)
                    _strengthen(bridge, bridge_trail, there, home)
                there = home
            else:
                trail[min(here, there)] += max(here, there) >= nests
            if there == home:
                energy[home] += load[home, age]
                load[home, age], returning[home, age] = 0.0, False
            else:
                odour[there, np.random.randint(ODOURS)] = home
                bite = (
                    0.0
                    if back or there < nests
                    else min(BITE, energy[there], LOAD - load[home, age])
                )
                energy[there] -= bite
                load[home, age] += bite
                returning[home, age] = back or np.random.random() < load[home, age] / LOAD
            at[home, age] = there
        trail *= 1 - EVAPORATION
        bridge_trail *= 1 - EVAPORATION
    return energy[:nests]


@kernel
def _strengthen(bridge: Ints, trail: Floats, nest: int, other: int) -> None:
    """Strengthen the bridge between two nests, or build it.

    A new bridge takes the place of the nest's faintest.
    """
    slot = trail[nest].argmin()
    for held in range(BRIDGES):
        if bridge[nest, held] == other:
            slot = held
    trail[nest, slot] = 1 + trail[nest, slot] * (bridge[nest, slot] == other)
    bridge[nest, slot] = other
