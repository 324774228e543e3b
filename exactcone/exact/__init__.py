"""Rationals, matrices, certified linear programs and hitting sets."""
