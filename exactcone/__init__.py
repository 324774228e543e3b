"""Design and audit multi-criteria scores in exact arithmetic."""

__version__ = "0.1.0"
