"""Plane curves, centrodes, envelopes, trimming and meshes. Nothing here knows a study.

Points and unit normals are complex numbers, x + iy, in millimetres; angles are radians. A profile
has its material to the right of travel, and its normal points to the left, out of the material.
"""
