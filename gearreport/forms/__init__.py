"""Tooth forms: one class for each family, and the standards' dimensions."""
