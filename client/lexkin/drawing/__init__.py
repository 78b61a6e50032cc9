"""Dependency trees, drawn as text or as SVG."""
