"""The context scorer at run time: its inputs, its stored layers and its scales."""
