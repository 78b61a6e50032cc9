"""The explorer's plots, maps and lattices, in SVG."""
