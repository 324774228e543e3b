"""The language of formulas. Text is parsed, and never run."""
