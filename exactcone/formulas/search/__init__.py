"""Finding the formulas of an index in its table.

Nothing here is a verdict. What is found is tested like any other formula, and ``policy`` says what
may be made of the rows that miss it.
"""

from exactcone.formulas.search.tree import find_formulas

__all__ = ["find_formulas"]
