"""Formulas over the columns of a table: their trees, their intervals, and the rows that miss."""
