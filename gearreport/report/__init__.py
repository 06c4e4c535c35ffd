"""Figures, pages and downloads from results. The geometry comes from the solvers."""
