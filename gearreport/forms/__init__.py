"""Tooth forms: the standard dimensions, and the construction of a gap from lines and arcs."""
