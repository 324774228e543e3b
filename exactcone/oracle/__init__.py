"""Judging floating-point implementations against certified answers."""
