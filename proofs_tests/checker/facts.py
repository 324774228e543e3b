"""What is true of a score on a certificate's domain, from the definitions: by comparing every pair
of rows, and by cddlib's linear programs. Nothing here comes from the package.

Lower-is-better metrics are negated. A fall is held as its square, since on the ball it is a root.
"""

from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, islice, permutations, product
from math import inf

from proofs_tests import definitions as by
from proofs_tests.shares import best_share

MOST_RIVALS = 60


def numbers(value):
    if isinstance(value, list):
        return tuple(map(numbers, value))
    return None if value is None else Fraction(value)


def opposite(row):
    return tuple(-x for x in row)


def difference(end, start):
    """Zero where either has a gap."""
    return tuple(0 if None in (a, b) else b - a for a, b in zip(start, end, strict=True))


class Feasible:
    """A score is a tuple of rows of weights. On a table, it may also hold ``Published`` columns."""

    def __init__(self, problem):
        self.problem, self.kind, self.names = problem, problem["domain"], problem["metrics"]
        self.width = len(self.names)
        self.signs = [-1 if j in problem["lower_is_better"] else 1 for j in range(self.width)]
        self.units = tuple(map(tuple, by.identity(self.width)))
        self.no_slack = (0,) * self.width

    def oriented(self, texts):
        return tuple(x and x * sign for x, sign in zip(numbers(texts), self.signs, strict=True))

    def improves(self, score, tolerance=None):
        allowed = tolerance or self.no_slack
        return all(fall <= most**2 for fall, most in zip(self.falls(score), allowed, strict=True))

    def meets(self, score, objective, tolerance=None):
        return (objective == "optimality" or self.improves(score, tolerance)) and (
            objective == "improvement" or self.optimal(score)
        )

    def vacuous(self, score):
        reasons = {
            "no_rise": not self.can_rise(score),
            "no_dominance": not self.can_rise(self.units),
            "no_best": not self.has_best(score),
        }
        return {reason for reason, true in reasons.items() if true}

    def has_best(self, score):
        return True

    def restrictions(self, score):
        selection = all(row in self.units for row in score)
        return {"selection": selection, "monotone": self.monotone(score), "linear": True}

    def selection(self, chosen):
        return tuple(self.units[j] for j in chosen)

    def fewest_added(self, score, tolerance):
        return by.fewest(self.width, lambda c: self.improves(score + self.selection(c), tolerance))

    def has_smaller(self, size, objective, restriction, tolerance):
        smaller = self.smaller(size, restriction, tolerance or self.no_slack)
        return any(self.meets(score, objective, tolerance) for score in smaller)

    def smaller(self, size, restriction, tolerance):
        """Scores with fewer rows: all selections, and of other scores those that are likeliest.

        By definition a design has a row, if any metric varies.
        """
        for k in range(bool(self.dimension), size):
            yield from combinations(self.units, k)
            if restriction != "selection":
                yield from self.rivals(k, restriction, tolerance)

    def rivals(self, k, restriction, tolerance):
        entries = (1, 0, 2) if restriction == "monotone" else (1, -1, 0, 2)
        return islice(combinations(product(entries, repeat=self.width), k), MOST_RIVALS)


class Published(tuple):
    """A score's value on each row."""


class Rows(Feasible):
    """A table. With gaps, its falls are the observed ones."""

    def __init__(self, problem, rows=None):
        super().__init__(problem)
        self.rows = rows or [self.oriented(row) for row in problem["set"]["points"]]
        self.complete = not any(None in row for row in self.rows)
        self.pairs = [p for p in permutations(range(len(self.rows)), 2) if self._counts(*p)]
        self.changes = {(i, t): difference(self.rows[t], self.rows[i]) for i, t in self.pairs}

    def _counts(self, i, t):
        groups, periods = self.problem.get("groups"), self.problem.get("periods")
        if groups and groups["values"][i] != groups["values"][t]:
            return False
        return not periods or (
            periods["entities"][i] == periods["entities"][t]
            and periods["positions"][i] + 1 == periods["positions"][t]
        )

    @cached_property
    def dimension(self):
        return by.rank([difference(row, self.rows[0]) for row in self.rows])

    def published(self, score):
        """With gaps, a row's weights are rescaled over the metrics that it has."""

        def value(weights, row):
            present = [(w, x) for w, x in zip(weights, row, strict=True) if w and x is not None]
            share = Fraction(sum(map(abs, weights)), sum(abs(w) for w, _ in present) or 1)
            return share * sum(w * x for w, x in present)

        return tuple(
            each if isinstance(each, Published) else Published(value(each, r) for r in self.rows)
            for each in score
        )

    def score_changes(self, score):
        columns = self.published(score)
        return {(i, t): [column[t] - column[i] for column in columns] for i, t in self.pairs}

    def kept(self, score):
        """The pairs in which no score falls."""
        return [p for p, change in self.score_changes(score).items() if min([0, *change]) == 0]

    def falls(self, score):
        changes = [self.no_slack, *(self.changes[p] for p in self.kept(score))]
        return [min(column) ** 2 for column in zip(*changes, strict=True)]

    def falling(self, score, tolerance):
        """For each pair in which no score falls, the metrics that fall too far."""
        allowed = tolerance or self.no_slack
        return {
            p: {j for j, x in enumerate(self.changes[p]) if x < -allowed[j]}
            for p in self.kept(score)
        }

    def inversions(self, score, least_shared=0):
        """The largest fall of a score in each pair in which no metric falls and a score does."""
        return {
            (i, t): -min(change)
            for (i, t), change in self.score_changes(score).items()
            if min([0, *change]) < 0 <= min(self.changes[i, t])
            and sum(None not in x for x in zip(self.rows[i], self.rows[t], strict=True))
            >= least_shared
        }

    def monotone(self, score):
        return not self.inversions(score)

    def beaten(self, score):
        changes = self.score_changes(score).items()
        return {i for (i, _), change in changes if any(change) and min(change) >= 0}

    def misleading(self, score):
        return sorted(self.beaten(self.units) - self.beaten(score))

    def optimal(self, score):
        return not self.misleading(score)

    def can_rise(self, score):
        return bool(self.beaten(score))

    def incomparable(self, tolerance):
        """Whether a metric falls too far between two rows, whichever comes first."""
        falling = self.falling((), tolerance)
        return any(falling[i, t] and falling.get((t, i)) for i, t in self.pairs)

    def series(self, score, j):
        """A metric's changes over the pairs, and each score's."""
        changes = self.score_changes(score)
        scores = [[changes[p][t] for p in self.pairs] for t in range(len(score))]
        return [self.changes[p][j] for p in self.pairs], scores

    def shares(self, score):
        return [best_share(*self.series(score, j)) for j in range(self.width)]

    def fewer_explain(self, size, restriction, share):
        smaller = self.smaller(size, restriction, self.no_slack)
        return any(min(self.shares(score)) >= share for score in smaller)

    def comparable(self):
        return len({frozenset(p) for p in self.kept(self.units)})

    def restrictions(self, score):
        if not any(isinstance(each, Published) for each in score):
            return super().restrictions(score)
        metrics, scores = (
            [[x - column[0] for x in column] for column in self.published(each)]
            for each in (self.units, score)
        )
        linear = by.rank(metrics + scores) == by.rank(metrics)
        return {
            "selection": all(column in metrics for column in scores),
            "monotone": linear and self.monotone(score),
            "linear": linear,
        }

    def rivals(self, k, restriction, tolerance):
        """One score improves just if it falls in every pair in which a metric falls too far."""
        falling = [self.changes[p] for p, metrics in self.falling((), tolerance).items() if metrics]
        rows = [[1, *self.no_slack], *([-1, *opposite(change)] for change in falling)]
        rows += [[0, *unit] for unit in self.units if restriction == "monotone"]
        corners = [g[1:] for g in by.other_representation("H", rows) if g[0]]
        return [(corner,) * k for corner in corners] + list(super().rivals(k, restriction, None))

    def fillings(self):
        """The table with each gap far below, at, between and far above its column's values."""
        gaps = [(i, j) for i, row in enumerate(self.rows) for j, x in enumerate(row) if x is None]
        seen = ({row[j] for row in self.rows} - {None} for _, j in gaps)
        near = [{-1000, 1000, *s, *(x + Fraction(1, 4) for x in s)} for s in seen]
        for values in product(*near):
            given = dict(zip(gaps, values, strict=True))
            rows = [
                tuple(given.get((i, j), x) for j, x in enumerate(row))
                for i, row in enumerate(self.rows)
            ]
            yield Rows(self.problem, rows)


class Convex(Feasible):
    """A polyhedron, or on ``hull`` its affine hull, as inequalities b + a·f ≥ 0."""

    def __init__(self, problem):
        super().__init__(problem)
        region = problem["set"]
        if "ball" in region:
            generators = [(1, *self.no_slack), *((1, *unit) for unit in self.units)]
        elif "points" in region:
            generators = [(1, *self.oriented(point)) for point in region["points"]]
            generators += [(0, *self.oriented(ray)) for ray in region["rays"]]
        else:
            inequalities, equations = (
                [(Fraction(b), *self.oriented(a)) for b, *a in region[key]]
                for key in ("inequalities", "equations")
            )
            rows = [(1, *self.no_slack), *inequalities, *equations, *map(opposite, equations)]
            generators = by.other_representation("H", rows)
            if not any(g[0] for g in generators):
                generators.append((1, *self.no_slack))
        origin = next(g for g in generators if g[0])
        self.directions = [difference(g, origin)[1:] if g[0] else g[1:] for g in generators]
        self.dimension = by.rank(self.directions)
        if self.kind != "convex":
            generators = [origin, *((0, *v) for u in self.directions for v in (u, opposite(u)))]
        self.inequalities = [(1, *self.no_slack), *by.other_representation("V", generators)]
        self.falls = cache(self.falls)

    def gain(self, objective, rising):
        """The largest change of a sum while the ``rising`` sums do not fall."""
        found = by.largest_change(self.inequalities, rising, objective)
        return inf if found is None else found

    def _total(self, rows):
        return [sum(column) for column in zip(self.no_slack, *rows, strict=True)]

    def falls(self, score):
        return [self.gain(opposite(unit), score) ** 2 for unit in self.units]

    def monotone(self, score):
        return not any(self.gain(opposite(row), self.units) for row in score)

    def can_rise(self, score):
        return self.gain(self._total(score), score) > 0

    def incomparable(self, tolerance):
        """Whether some change has t > 0 to spare in one metric's fall and in another's rise."""
        allowed, zeros = tolerance or self.no_slack, self.no_slack
        inside = [[b, *a, *zeros, 0] for b, *a in self.inequalities]
        inside += [[b, *zeros, *a, 0] for b, *a in self.inequalities]
        for (u, fall), (v, rise) in combinations(zip(self.units, allowed, strict=True), 2):
            spare = [[-fall, *u, *opposite(u), -1], [-rise, *opposite(v), *v, -1]]
            if by.maximum([*zeros, *zeros, 1], [*inside, *spare, [1, *zeros, *zeros, -1]]) > 0:
                return True
        return False

    def optimal(self, score):
        if self.kind == "convex":
            return by.optimal_on_polyhedron(self.inequalities, score or [self.no_slack])
        # On the hull, any two points are a feasible set: what dominates must do so in the score.
        level = [*self.units, *map(opposite, score)]
        return self.monotone(score) and not self.gain(self._total(self.units), level)

    def has_best(self, score):
        return self.kind != "convex" or any(
            by.is_pareto(point, self.inequalities, score or [self.no_slack])
            for point in by.face_points(self.inequalities)
        )

    def has_smaller(self, size, objective, restriction, tolerance):
        """Without a tolerance, the paper's theorems give the least size from the metrics' cone."""
        if restriction == "selection" or objective == "optimality" or any(tolerance or ()):
            return super().has_smaller(size, objective, restriction, tolerance)
        metrics = [list(column) for column in zip(*self.directions, strict=True)]
        if restriction == "monotone" or (objective, self.kind) == ("both", "hull"):
            return by.generating_rank(metrics) < size
        return self.dimension + bool(by.lineality(metrics)) < size


class Round(Convex):
    """The ball has the directions of all space, and its own falls and best points."""

    def falls(self, score):
        """Twice the longest projection of −e_j onto a face of the cone where no score falls."""
        faces = [rows for k in range(len(score) + 1) for rows in combinations(score, k)]
        projections = ([by.across(opposite(unit), rows) for rows in faces] for unit in self.units)
        return [
            max(4 * by.dot(u, u) for u in each if min([0, *by.apply(score, u)]) == 0)
            for each in projections
        ]

    def incomparable(self, tolerance):
        return any(s * s + t * t < 4 for s, t in combinations(tolerance or self.no_slack, 2))

    def optimal(self, score):
        """The best points are the directions of the positive sums of the scores, and all points if
        such a sum is zero. Those best in the metrics are the directions with no negative entry."""
        entries = [x for row in score for x in row]
        return any(entries) and min(entries) >= 0


def feasible(problem):
    return {"finite": Rows, "moves": Rows, "ball": Round}.get(problem["domain"], Convex)(problem)


def score_of(given, domain):
    if "weights" in given:
        return tuple(map(domain.oriented, given["weights"]))
    return tuple(map(Published, zip(*numbers(given["values"]), strict=True)))


def verdicts(promise, domain, score, tolerance=None):
    """The verdicts that are true of a promise; with gaps, however they are filled."""
    tables = [domain]
    if isinstance(domain, Rows) and not domain.complete:
        tables, score = domain.fillings(), domain.published(score)
    found = {
        each.monotone(score) if promise == "monotone" else each.meets(score, promise, tolerance)
        for each in tables
    }
    return {"undecided"} | ({"holds" if found.pop() else "fails"} if len(found) == 1 else set())
