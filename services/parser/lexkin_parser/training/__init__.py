"""Train the parser's part of a model. Only this folder needs PyTorch."""
