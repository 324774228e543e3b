"""The smallest score that keeps a promise.

Within a tolerance, floats add the worst-fitted metric until all fit, drop those that can be spared,
and round the multipliers to simple fractions. The falls are then computed exactly.

Explained shares are least squares with nonnegative weights, solved in integers on Σ. For a
selection, floats grow each failing set into a short clause, and the clauses that the proof uses are
then made exact; if one is false, the search runs again without floats. Sums of groups come from a
local search, and linear scores from descent on a norm of the unexplained shares. Their bound moves
weight to the metrics that the principal components explain least.

The best selection of a size starts from that of the size before, and branches on clauses: sets of
metrics of which a selection needs one to get below a target. A better selection lowers the target
and leaves every clause true, so one tree proves the last target. Effort is counted in steps, so no
result depends on the machine. A search that stops short is bounded by what leaving out each metric
alone costs, and then by searches at easier targets. Between averages of rows, a small dual simplex
method in floats grows the clauses. Folds repeat the design without its bounds, and centre each
residual on the mean of the rows that the fit saw.

Sums on a table's rows colour the differences that must be caught, one colour for each score. The
search starts from a greedy set of differences that conflict in pairs, branches on the missed
difference that fits the fewest colours, and skips the other cases where a proof does without it.
Nonnegative least squares gives a colour's score with the widest margin, or the conflict, which is
then made exact. Differences and rises come in as exact comparisons of all pairs find them missed.
The least fall of a size halves the target, and each design or proof moves its end as far as it
reaches.

Both objectives under ``linear`` start from the enclosure of the cone rank. Each counterexample's
direction replaces one side, by a pivot, and the enclosures that answer the most counterexamples are
audited first. Failing that, sides are added.
"""
