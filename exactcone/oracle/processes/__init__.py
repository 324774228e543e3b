"""Supervising an implementation that may hang, crash or never stop printing."""
