"""Turn the network's scores into a forest: first words, then analyses, then arcs."""
