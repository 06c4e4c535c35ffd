"""Dimensioned drawings for the toolmaker, each written both as DXF and as SVG."""
