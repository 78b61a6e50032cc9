"""The context scorer in PyTorch: an encoder over atoms, and small heads over candidate words."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from lexkin_parser.network.candidates import ROLES, path_posteriors
from lexkin_parser.network.features import LEMMA_CASES
from lexkin_parser.network.vocabulary import MAX_DISTANCE, SPACINGS, UNKNOWN, Vocabulary
from lexkin_parser.training.examples import IGNORED, Example, stack
from lexkin_parser.training.transformer import TransformerEncoder
from lexkin_shared.arrays.columns import Floats, Ints, owners

RARE = 1.5
_RULED_OUT = -1e4

Noise = torch.Generator | None  # the source of dropout; each thread has its own


@dataclass(frozen=True)
class Dropout:
    state: float = 0.33
    head: float = 0.2
    pretrained: float = 0.08
    feature: float = 0.1


WITH_TEACHER = Dropout(state=0.15, head=0.1, pretrained=0.04, feature=0.06)  # there is more text


@dataclass(frozen=True)
class Sizes:
    embedding: int = 128
    hidden: int = 192  # each way
    layers: int = 3
    arc: int = 128
    relation: int = 96
    tag: int = 128
    cut: int = 48  # the heads that score tokens and boundaries
    tag_weight: float = 1.0  # of the tags' loss; the arcs would take all of a small encoder

    @property
    def word(self) -> list[int]:
        """The parts of a word's vector: as head and dependent of an arc, of a relation; its tag."""
        return [self.arc, self.arc, self.relation, self.relation, self.tag]

    @property
    def atom(self) -> list[int]:
        """The parts of an atom's: of a word; a token's start and end; before and after a break."""
        return [sum(self.word), *[self.cut] * 4]


TRANSFORMER_SIZES = Sizes(arc=256, relation=160, tag=224, cut=64)
# A student is there to be quick.
STUDENT_SIZES = Sizes(arc=96, relation=64, tag=96, cut=32, tag_weight=1.7)


class Network(nn.Module):
    pretrained: Tensor
    forget: Tensor
    tag_parts: Tensor

    def __init__(
        self,
        vocabulary: Vocabulary,
        feature_counts: Floats,
        pretrained: Floats,
        sizes: Sizes,
        dropout: Dropout,
        transformer: Any = None,
    ) -> None:
        """The encoder is a BiLSTM, unless a pretrained `transformer` is given."""
        super().__init__()
        self.sizes, self.dropout = sizes, dropout
        width, state = sizes.embedding, 2 * sizes.hidden
        vectors = np.vstack([np.zeros((1, pretrained.shape[1]), np.float32), pretrained])
        self.register_buffer("pretrained", torch.from_numpy(vectors), persistent=False)
        # A word's rare features are often hidden together, as they are missing from a new word.
        forget = torch.from_numpy(RARE / (RARE + feature_counts)).float()
        self.register_buffer("forget", forget, persistent=False)
        self.register_buffer(
            "tag_parts", _tag_parts(vocabulary.tags).T.to_sparse(), persistent=False
        )

        self.features = nn.Embedding(len(vocabulary.features), width, padding_idx=UNKNOWN)
        self.from_pretrained = nn.Linear(pretrained.shape[1], width, bias=False)
        self.spacing = nn.Embedding(SPACINGS, width)
        self.transformer: TransformerEncoder | None = None
        if transformer is not None:
            self.transformer = TransformerEncoder(transformer, width, sum(sizes.atom))
        else:
            self.lstms = nn.ModuleList(
                nn.LSTM(state if layer else width, sizes.hidden, bidirectional=True)
                for layer in range(sizes.layers)
            )
            self.from_state = nn.Linear(state, sum(sizes.atom))
        form_width = sum(sizes.word) + sizes.cut
        self.from_form = nn.Linear(width, form_width, bias=False)
        self.kind = nn.Embedding(len(vocabulary.classes) * ROLES, form_width)

        self.token = nn.Linear(sizes.cut, 1)
        self.boundary = nn.Linear(sizes.cut, 1)
        self.biaffine = nn.Linear(sizes.arc, sizes.arc)
        self.root = nn.Parameter(torch.zeros(sizes.arc))
        self.distance = nn.Parameter(torch.zeros(2 * MAX_DISTANCE + 1))
        self.direction = nn.Parameter(torch.zeros(2, sizes.relation))
        self.relation = nn.Linear(2 * sizes.relation, len(vocabulary.relations))
        self.tag = nn.Linear(sizes.tag, self.tag_parts.shape[1])
        self.lemma = nn.Linear(sizes.tag, len(vocabulary.lemma_rules) + LEMMA_CASES)
        self._initialise()

    def _initialise(self) -> None:
        for embedding in (self.features, self.spacing):
            nn.init.normal_(embedding.weight, std=0.06)
        self.features.weight.data[UNKNOWN] = 0
        for parameter in (self.kind.weight, self.biaffine.weight, self.token.weight):
            nn.init.zeros_(parameter)

    def losses(self, examples: list[Example], noise: Noise = None) -> dict[str, Tensor]:
        """The summed loss of each head, and the number of words that were attached right."""
        batch, atom_offsets, word_offsets = stack(examples)
        atoms = self._atoms(batch, atom_offsets, noise)
        as_word, starts, ends, before, after = torch.split(atoms, self.sizes.atom, -1)
        shape, targets = _tensor(batch.word_shape), _tensor(batch.targets)
        of_form = self._form_vectors(batch.word_ids, shape, noise)[:, : sum(self.sizes.word)]
        words = 0.5 * (_take(as_word, shape[:, 0]) + _take(as_word, shape[:, 1])) + of_form
        masks = _mask((len(examples), words.shape[1]), self.dropout.head, noise)
        words = functional.leaky_relu(words, 0.1) * _take(masks, _tensor(owners(word_offsets)))
        head, dependent, governor, governed, tagged = torch.split(words, self.sizes.word, -1)

        arcs = self._arcs(head, dependent, shape[:, 0], word_offsets)
        gold_head = _tensor(word_offsets[owners(word_offsets)]) + (targets[:, 0] - 1).clamp(min=0)
        governor = _take(governor, gold_head)
        side = _take(self.direction, (gold_head < torch.arange(len(words))).long())
        pair = torch.cat([torch.relu(governor + governed + side), governor * governed], -1)
        relations = self.relation(pair)
        rules, cases = self.lemma(tagged).tensor_split([-LEMMA_CASES], -1)

        breaks = self.boundary(torch.relu(before + after.roll(-1, 0)))[:, 0]
        breaks = breaks + torch.from_numpy(batch.boundary_prior)
        is_end = _tensor(batch.boundary)
        doubtful = is_end != IGNORED
        labelled = (relations.argmax(-1) == targets[:, 1]) | (targets[:, 0] == 0)
        return {
            "arc": _entropy(arcs, targets[:, 0]),
            "relation": _entropy(relations, targets[:, 1].where(targets[:, 0] > 0, IGNORED)),
            "tag": self.sizes.tag_weight * _entropy(self._tags(tagged), targets[:, 2]),
            "lemma": 0.5 * (_entropy(rules, targets[:, 3]) + _entropy(cases, targets[:, 4])),
            "token": self._token_loss(batch, starts, ends, noise),
            "boundary": 2
            * functional.binary_cross_entropy_with_logits(
                breaks[doubtful], is_end[doubtful].float(), reduction="sum"
            ),
            "right": ((arcs.argmax(-1) == targets[:, 0]) & labelled).sum(),
        }

    def _tags(self, tagged: Tensor) -> Tensor:
        part_weights = torch.cat([self.tag.weight, self.tag.bias[:, None]], 1)
        summed = torch.sparse.mm(self.tag_parts, part_weights)
        return functional.linear(tagged, summed[:, :-1], summed[:, -1])

    def _embed(self, ids: Ints, noise: Noise) -> Tensor:
        features, pretrained = _tensor(ids[:, :-1]), _tensor(ids[:, -1])
        if noise is not None:
            chance = partial(torch.rand, generator=noise)
            features = features * (chance(len(features), 1) >= self.forget[features])
            features = features * (chance(features.shape) >= self.dropout.feature)
            pretrained = pretrained * (chance(pretrained.shape) >= self.dropout.pretrained)
        vectors: Tensor = functional.embedding_bag(
            features, self.features.weight, mode="sum", sparse=True, padding_idx=UNKNOWN
        ) + 0.5 * self.from_pretrained(self.pretrained[pretrained])
        return vectors

    def _atoms(self, batch: Example, offsets: Ints, noise: Noise) -> Tensor:
        inputs = self._embed(batch.atom_ids, noise) + self.spacing(_tensor(batch.atom_spacing))
        if self.transformer:
            given = {name: _tensor(ids) for name, ids in batch.subwords.padded().items()}
            encoded: Tensor = self.transformer(**given, inputs=inputs)
            return encoded
        span, count = owners(offsets), len(offsets) - 1
        slots = _tensor((np.arange(len(span)) - offsets[span]) * count + span)
        states = inputs.new_zeros(int(np.diff(offsets).max()) * count, inputs.shape[1])
        states = states.index_copy(0, slots, inputs).view(-1, count, inputs.shape[1])
        with _precision():  # a span has one dropout mask all along it
            for layer, lstm in enumerate(self.lstms):
                rate = self.dropout.state if layer else self.dropout.head
                output = lstm(states * _mask(states.shape[1:], rate, noise).to(states))[0]
                states = states + output if layer else output
            states = states * _mask(states.shape[1:], self.dropout.state, noise).to(states)
            projected = self.from_state(_take(states.flatten(0, 1), slots))
        floats: Tensor = projected.float()
        return floats

    def _form_vectors(self, ids: Ints, shape: Tensor, noise: Noise) -> Tensor:
        """What a word's form, class and role add to the vector of its atoms."""
        form = self.from_form(0.5 * self._embed(ids, noise))
        of_form: Tensor = form + self.kind(shape[:, 2] * ROLES + shape[:, 3])
        return of_form

    def _arcs(self, head: Tensor, dependent: Tensor, atom: Tensor, offsets: Ints) -> Tensor:
        """(words, 1 + longest span): each word's score for the root, then for each word."""
        sizes, span = np.diff(offsets), owners(offsets)
        present = np.arange(sizes.max()) < sizes[:, None]
        grid = _tensor(np.where(present, offsets[:-1, None] + np.arange(sizes.max()), 0))
        query = self.biaffine(dependent)
        queries, heads = (_take(v, grid.flatten()).view(*grid.shape, -1) for v in (query, head))
        rows = _tensor(np.flatnonzero(present))
        scores = _take((queries @ heads.transpose(1, 2)).flatten(0, 1), rows)
        rivals = grid[_tensor(span)]
        distance = (atom[rivals] - atom[:, None]).clamp(-MAX_DISTANCE, MAX_DISTANCE)
        bias = _take(self.distance, distance.flatten() + MAX_DISTANCE).view(distance.shape)
        barred = ~torch.from_numpy(present[span]) | (rivals == torch.arange(len(span))[:, None])
        root = query @ self.root
        return torch.cat([root[:, None], (scores + bias).masked_fill(barred, _RULED_OUT)], 1)

    def _token_loss(self, batch: Example, starts: Tensor, ends: Tensor, noise: Noise) -> Tensor:
        """A stand-in with the gradient of -log P(the right tokenisation)."""
        if not len(batch.rival_ids):
            return torch.zeros(())
        shape = _tensor(batch.rival_shape)
        of_form = self._form_vectors(batch.rival_ids, shape, noise)[:, -self.sizes.cut :]
        hidden = torch.relu(_take(starts, shape[:, 0]) + _take(ends, shape[:, 1]) + of_form)
        scores = torch.from_numpy(batch.option_weight).index_add(
            0, _tensor(batch.rival_option), self.token(hidden)[:, 0]
        )
        first, last = batch.option_atoms.T.astype(np.int32).copy()
        values = scores.detach().numpy()
        free = path_posteriors(first, last, values, len(starts))
        limited = np.where(batch.option_right, values, np.float32(_RULED_OUT))
        gradient = torch.from_numpy(free - path_posteriors(first, last, limited, len(starts)))
        surrogate = (gradient * scores).sum()
        return surrogate - surrogate.detach() + gradient.abs().sum() / 2


def _mask(shape: tuple[int, ...], rate: float, noise: Noise) -> Tensor:
    if noise is None:
        return torch.ones(shape)
    return (torch.rand(shape, generator=noise) >= rate) / (1 - rate)


def _precision() -> torch.autocast:
    """bfloat16 where the processor has instructions for it; elsewhere it would be slower.

    Its kernels are compiled anew for each shape, so it pays only where shapes recur.
    """
    native = getattr(torch.cpu, "_is_avx512_bf16_supported", lambda: False)()
    return torch.autocast("cpu", torch.bfloat16, enabled=native)


def _tag_parts(tags: list[str]) -> Tensor:
    """(parts, tags): a tag's score is the sum of its own, its UPOS's, XPOS's and each feature's."""
    parts: dict[str, int] = {}
    members = []
    for tag in tags:
        upos, xpos, feats = tag.split("\t")
        names = [tag, f"upos {upos}", f"xpos {xpos}", *feats.split("|")]
        members.append([parts.setdefault(name, len(parts)) for name in names])
    matrix = torch.zeros(len(parts), len(tags))
    for column, rows in enumerate(members):
        matrix[rows, column] = 0.6
    return matrix


def _tensor(ids: Ints) -> Tensor:
    return torch.from_numpy(ids.astype(np.int64))


def _take(rows: Tensor, index: Tensor) -> Tensor:
    return rows.index_select(0, index)  # its gradient is several times faster than `rows[index]`'s


def _entropy(scores: Tensor, targets: Tensor) -> Tensor:
    return functional.cross_entropy(scores, targets, reduction="sum")
