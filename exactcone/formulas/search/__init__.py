"""Finding the formulas of an index in its table.

Nothing here is a verdict. What is found is tested like any other formula, and ``policy`` says what
may be made of the rows that miss it.

Formulas are found a column at a time, on a sample, and never from the columns above it. The inputs
come from a lasso with nonnegative weights, whose penalty on Σ w·σ prefers a subtotal to its parts.
The penalty falls with the median miss, while rows with large studentized residuals are set aside.
Filling gaps with the target makes a mean that passes over them linear; 0 and the column's mean are
tried too. Insignificant columns are dropped, rare ones are fitted on all rows, and the plainest
weights within chance of least squares are taken, or else those of the least worst miss. Logarithms
give products, and negative weights come in a second pass. Ranks, copies, goalposts and bands are
recognised by their order. Of the candidates, ``trials.py`` keeps the one with the shortest
description. ``exact/fitting.py`` has each regression in integers, for small tables and ``--method
exact``. Every threshold that decides what is kept or named is in ``formulas/policy.py``, with a
test on either side of it.
"""

from exactcone.formulas.search.tree import find_formulas

__all__ = ["find_formulas"]
