"""Train a whole model, stage by stage, and write its card."""
