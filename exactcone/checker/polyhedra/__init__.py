"""Reductions and conversions of polyhedra."""
