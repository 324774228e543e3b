"""Metrics on a domain, the promises of a score, and designs that keep them."""
