"""Checked results as text, JSON, HTML, Markdown and LaTeX."""
