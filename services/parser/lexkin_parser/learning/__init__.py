"""How the context scorer is trained. Only `network`, `fit` and `export` need PyTorch."""
