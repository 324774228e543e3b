"""Audits, with a file for each claim."""
