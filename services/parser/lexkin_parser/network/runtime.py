"""ONNX Runtime, on one thread and without telemetry. Import it only through this module."""

import logging
import os
from pathlib import Path
from typing import Any

# Corpora are often confidential. The library reads this variable once, while it is imported.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"

import onnxruntime

onnxruntime.disable_telemetry_events()  # in case the user's program imported it first


def open_session(graph: Path) -> Any:
    """A session that runs the graph on the processor."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    options.enable_mem_pattern = False  # it would plan memory anew for every shape
    return onnxruntime.InferenceSession(str(graph), options, ["CPUExecutionProvider"])


def quantise(exact: Path, out: Path) -> None:
    """Write the graph with its weights in eight bits. This needs the `train` extra."""
    from onnxruntime.quantization import QuantType, quantize_dynamic

    logging.disable(logging.WARNING)  # it advises a preprocessing step that adds nothing here
    try:
        # Seven bits: without VNNI, x86 saturates on products of eight-bit weights.
        quantize_dynamic(
            exact, out, weight_type=QuantType.QInt8, per_channel=True, reduce_range=True
        )
    finally:
        logging.disable(logging.NOTSET)
