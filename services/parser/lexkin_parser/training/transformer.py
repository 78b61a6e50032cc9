"""A pretrained transformer as the context scorer's encoder."""

import warnings
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

from lexkin_shared.errors import InputError, LexkinError, cause
from lexkin_shared.settings.model import SUBWORDS_FILE

KEPT_LAYERS = 2 / 3  # the layers above know more of the pretraining task than of syntax
DROPOUT = 0.1


def load_pretrained(name: str, out: Path) -> Any:
    """The lower layers of a Hugging Face model. Its tokenizer is written into the folder `out`."""
    try:
        import transformers
    except ImportError as error:
        raise LexkinError("--encoder needs transformers: install lexkin's `train` extra") from error
    transformers.logging.set_verbosity_error()  # type: ignore[no-untyped-call]
    transformers.logging.disable_progress_bar()  # type: ignore[no-untyped-call]
    try:
        config = transformers.AutoConfig.from_pretrained(name)
        config.num_hidden_layers = max(1, round(KEPT_LAYERS * config.num_hidden_layers))
        config.attention_probs_dropout_prob = 0.0  # it is slow, and a few epochs do not need it
        tokenizer: Any = transformers.AutoTokenizer.from_pretrained(name)
        tokenizer.backend_tokenizer.save(str(out / SUBWORDS_FILE))
        model = transformers.AutoModel.from_pretrained(
            name, config=config, attn_implementation="eager"
        )
        model.get_input_embeddings().requires_grad_(False)
    except (OSError, ValueError, AttributeError) as error:
        raise InputError(f"cannot load the encoder {name}: {cause(error)}") from error
    return model


class TransformerEncoder(nn.Module):
    """An atom's state comes from its first subword, and from the features of its own form."""

    def __init__(self, pretrained: Any, inputs: int, outputs: int) -> None:
        super().__init__()
        self.pretrained = pretrained
        self.from_state = nn.Linear(pretrained.config.hidden_size, outputs)
        self.from_input = nn.Linear(inputs, outputs, bias=False)

    def forward(self, ids: Tensor, mask: Tensor, picked: Tensor, inputs: Tensor) -> Tensor:
        """(atoms, outputs), on the device of `inputs`. The rest are `SpanSubwords.padded`."""
        device = self.pretrained.device
        states = self.pretrained(input_ids=ids.to(device), attention_mask=mask.to(device))[0]
        states = states.flatten(0, 1).index_select(0, picked.to(device)).to(inputs.device)
        states = functional.dropout(states, DROPOUT, self.training)
        projected: Tensor = self.from_state(states) + self.from_input(inputs)
        return projected

    def write_graph(self, path: Path) -> None:
        """Write `forward` as an ONNX graph."""
        mask = torch.tensor([[1, 1, 1, 1], [1, 1, 1, 0]])
        example = (
            5 * mask,
            mask,
            torch.tensor([1, 2, 5]),
            torch.zeros(3, self.from_input.in_features),
        )
        by_window, by_atom = {0: "windows", 1: "subwords"}, {0: "atoms"}
        axes = {"ids": by_window, "mask": by_window, "picked": by_atom, "inputs": by_atom}
        with warnings.catch_warnings(action="ignore"):
            torch.onnx.export(
                self.cpu().eval(),
                example,
                path,
                input_names=list(axes),
                output_names=["projected"],
                dynamic_axes={**axes, "projected": by_atom},
                opset_version=17,
                dynamo=False,
            )
