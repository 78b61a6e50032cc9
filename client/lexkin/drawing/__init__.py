"""Trees, lattices and plots, drawn as text or as SVG."""
