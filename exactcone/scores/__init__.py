"""Domains, and the design and audit of scores on them."""
