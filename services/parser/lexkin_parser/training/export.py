"""Write a trained network in the form that parsing uses, which needs no PyTorch."""

import tempfile
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor, nn

from lexkin_parser.network.layers import GRAPH_FILE, LAYERS_FILE, Dense, Layers, Table
from lexkin_parser.network.runtime import quantise
from lexkin_parser.network.vocabulary import Vocabulary
from lexkin_parser.training.network import Network
from lexkin_shared.arrays.codec import save
from lexkin_shared.arrays.columns import Floats

# Embeddings keep few levels, so that they compress well. Dev scores do not change.
FEATURE_LEVELS, PRETRAINED_LEVELS = 31, 7


def export(network: Network, vocabulary: Vocabulary, out: Path) -> None:
    """Write the encoder as an ONNX graph, and the embeddings and heads as arrays."""
    parts = _array(network.tag_parts.to_dense().T)
    layers = Layers(
        vocabulary=vocabulary,
        word_parts=network.sizes.word,
        cut=network.sizes.cut,
        features=Table.of(_array(network.features.weight), FEATURE_LEVELS),
        pretrained=Table.of(_array(network.pretrained), PRETRAINED_LEVELS),
        from_pretrained=_array(0.5 * network.from_pretrained.weight.T),
        spacing=_array(network.spacing.weight),
        from_form=_array(0.5 * network.from_form.weight.T),
        kind=_array(network.kind.weight),
        token=_dense(network.token),
        boundary=_dense(network.boundary),
        biaffine=_dense(network.biaffine),
        root=_array(network.root),
        distance=_array(network.distance),
        direction=_array(network.direction),
        relation=_dense(network.relation),
        tag=Dense(_array(network.tag.weight.T) @ parts, _array(network.tag.bias) @ parts),
        lemma=_dense(network.lemma),
    )
    save(layers, out / LAYERS_FILE)
    with tempfile.TemporaryDirectory() as folder:
        exact = Path(folder, "float.onnx")
        if network.transformer:
            network.transformer.write_graph(exact)
        else:
            onnx.save(_graph(network), exact)
        quantise(exact, out / GRAPH_FILE)


def _graph(network: Network) -> onnx.ModelProto:
    """inputs (atoms, spans, width) and lengths (spans,) → projected (atoms, spans, …)."""
    constants = {
        "joined": np.array([0, 0, -1], np.int64),
        "weight": _array(network.from_state.weight.T),
        "bias": _array(network.from_state.bias),
    }
    nodes, states = [], "inputs"
    for layer, lstm in enumerate(network.lstms):
        w, r, b, both, turned, output = (f"{name}{layer}" for name in "wrbyto")
        constants[w], constants[r] = _gates(lstm, "weight_ih"), _gates(lstm, "weight_hh")
        constants[b] = np.concatenate([_gates(lstm, "bias_ih"), _gates(lstm, "bias_hh")], axis=1)
        shape = {"direction": "bidirectional", "hidden_size": network.sizes.hidden}
        nodes += [
            helper.make_node("LSTM", [states, w, r, b, "lengths"], [both], both, None, **shape),
            helper.make_node("Transpose", [both], [turned], perm=[0, 2, 1, 3]),
            helper.make_node("Reshape", [turned, "joined"], [output]),
        ]
        if layer:
            nodes.append(helper.make_node("Add", [states, output], [f"sum{layer}"]))
        states = f"sum{layer}" if layer else output
    nodes.append(helper.make_node("MatMul", [states, "weight"], ["product"]))
    nodes.append(helper.make_node("Add", ["product", "bias"], ["projected"]))
    value, sizes = helper.make_tensor_value_info, network.sizes
    graph = helper.make_graph(
        nodes,
        "context",
        [
            value("inputs", TensorProto.FLOAT, ["atoms", "spans", sizes.embedding]),
            value("lengths", TensorProto.INT32, ["spans"]),
        ],
        [value("projected", TensorProto.FLOAT, ["atoms", "spans", sum(sizes.atom)])],
        [numpy_helper.from_array(array, name) for name, array in constants.items()],
    )
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)


def _gates(lstm: nn.Module, name: str) -> Floats:
    """Both directions, with PyTorch's gate order (i, f, c, o) changed to ONNX's (i, o, f, c)."""
    directions = [np.split(_array(getattr(lstm, f"{name}_l0{d}")), 4) for d in ("", "_reverse")]
    return np.stack([np.concatenate([i, o, f, c]) for i, f, c, o in directions])


def _dense(layer: nn.Linear) -> Dense:
    return Dense(_array(layer.weight.T), _array(layer.bias))


def _array(tensor: Tensor) -> Floats:
    return np.ascontiguousarray(tensor.detach().numpy(), np.float32)
