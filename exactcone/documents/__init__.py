"""Blocks of text, notation, and their renderers for the terminal, HTML, Markdown and LaTeX."""
