"""Rationals, matrices, certified linear programs and hitting sets.

Proposals come back as indices, integers or fractions. A proposed basis is solved exactly in FLINT,
once for all rows that share it. Where it is wrong, a fraction-free simplex method with the
lexicographic rule continues from it. Matrices of up to 250 entries skip the floats, as importing
numpy takes longer.

Membership is proposed by a dual simplex method that moves many targets at once in numpy, because
the cost of calling an LP solver once for each row exceeds that of solving. A cone too flat for
doubles is first rewritten, exactly, in a basis of its own rows. HiGHS, through scipy, proposes for
the other programs.

Hitting sets serve the subset rank, selections on tables, optimality on the hull, repairs, explained
shares and positions. The search is best-first branch and cut, with clauses found on demand. Its
tree, with a fractional packing at each leaf, is the proof. For the subset rank it starts from long
circuits, and often needs no search.
"""
