"""Cones given by their rows: spans, membership, extreme rays and the three ranks."""
