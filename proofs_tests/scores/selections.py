"""Small seeded tables with gaps, groups and constraints, and every selection tried on them.

This shares nothing with the package.
"""

import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from statistics import median

import pandas as pd

from proofs_tests import definitions, shares


@dataclass
class Case:
    """``rows`` are as written, with None for a gap."""

    rows: list
    groups: list | None
    lower: list
    required: list
    forbidden: list
    pillars: list

    @classmethod
    def drawn(cls, seed, gaps=False, groups=False, constraints=""):
        """``constraints`` has r for required metrics, f for forbidden ones and p for pillars."""
        draw = random.Random(f"{seed}{gaps}{groups}{constraints}")
        width, height = draw.randint(3, 5), draw.randint(4, 8)
        factors = [[draw.randint(0, 3) for _ in range(2)] for _ in range(height)]
        loadings = [[draw.randint(0, 2) for _ in range(2)] for _ in range(width)]
        noise = [draw.choice([0, 0, 1, 2]) for _ in range(width)]
        rows = [
            [shares.dot(f, w) + draw.randint(0, n) for w, n in zip(loadings, noise, strict=True)]
            for f in factors
        ]
        for row in rows[1:] if gaps else ():
            for j in draw.sample(range(width), draw.choice([0, 1, 2])):
                row[j] = None
        order = draw.sample(range(width), width)
        required = order[: draw.randint(1, 2)] if "r" in constraints else []
        varying = [j for j in order if len({row[j] for row in rows} - {None}) > 1]
        spare = [j for j in order[2:] if varying and j != varying[0]]
        return cls(
            rows,
            [draw.choice("ab") for _ in rows] if groups else None,
            draw.sample(range(width), draw.randint(0, 1)),
            sorted(required),
            sorted(spare[: draw.randint(1, 2)]) if "f" in constraints else [],
            [draw.sample(range(width), 2)] if "p" in constraints else [],
        )

    @property
    def width(self):
        return len(self.rows[0])

    @property
    def has_gaps(self):
        return any(None in row for row in self.rows)

    @property
    def options(self):
        def names(indices):
            return [f"x{j + 1}" for j in indices]

        frame = pd.DataFrame(self.rows, columns=names(range(self.width)), dtype=object)
        if self.groups:
            frame["group"] = self.groups
        return {
            "metrics": frame,
            "columns": names(range(self.width)),
            "by": "group" if self.groups else None,
            "missing": "median" if self.has_gaps else "error",
            "lower_is_better": names(self.lower),
            "require": names(self.required),
            "forbid": names(self.forbidden),
            "pillar": {f"p{t}": names(each) for t, each in enumerate(self.pillars)},
        }

    def oriented(self, row):
        return [-x if j in self.lower and x is not None else x for j, x in enumerate(row)]

    @cached_property
    def columns(self):
        return list(zip(*map(self.oriented, self.rows), strict=True))

    @cached_property
    def fills(self):
        return [median(Fraction(x) for x in c if x is not None) for c in self.columns]

    @cached_property
    def filled(self):
        """The rows, higher being better, with the fills in their gaps."""
        rows = zip(*self.columns, strict=True)
        return [[self.fills[j] if x is None else x for j, x in enumerate(row)] for row in rows]

    @cached_property
    def ranges(self):
        return [max(column) - min(column) for column in zip(*self.filled, strict=True)]

    def units(self, chosen):
        return [[int(i == j) for i in range(self.width)] for j in chosen]

    def allowed(self, size):
        """Each selection of this size that obeys the constraints, as weights."""
        for chosen in combinations(range(self.width), size):
            if set(self.required) <= set(chosen) and not set(chosen) & set(self.forbidden):
                yield self.units(chosen)

    def fewest(self, works):
        """The size of the smallest allowed selection that works, or None."""
        least = max(len(self.required), any(self.ranges))
        sizes = range(least, self.width + 1)
        return next((k for k in sizes if any(map(works, self.allowed(k)))), None)

    def obeyed_by(self, weights):
        used = [{j for j, w in enumerate(row) if w} for row in weights]
        return (
            all(unit in weights for unit in self.units(self.required))
            and not any(each & set(self.forbidden) for each in used)
            and all(each <= set(p) or not each & set(p) for each in used for p in self.pillars)
        )

    def pairs_with(self, j):
        column = self.columns[j]
        pairs = shares.pairs(len(column), self.groups)
        return [(a, b) for a, b in pairs if None not in (column[a], column[b])]

    def falls(self, weights):
        """Each metric's largest fall between two rows that have it, while no score falls."""
        scores = [definitions.apply(weights, row) for row in self.filled]
        return [
            max(
                [0]
                + [
                    column[a] - column[b]
                    for a, b in self.pairs_with(j)
                    if definitions.at_least(scores[b], scores[a])
                ]
            )
            for j, column in enumerate(self.columns)
        ]

    @cached_property
    def _inequalities(self):
        return definitions.other_representation("V", [[1, *row] for row in self.filled])

    def convex_falls(self, weights):
        return [definitions.worst_fall(self._inequalities, weights, j) for j in range(self.width)]

    def optimal(self, weights, domain):
        if domain == "convex":
            return definitions.optimal_on_polyhedron(self._inequalities, weights)
        labels = self.groups or [""] * len(self.rows)
        parts = [
            [r for r, x in zip(self.filled, labels, strict=True) if x == g] for g in set(labels)
        ]
        return all(
            definitions.optimal_on_rows(rows, [definitions.apply(weights, row) for row in rows])
            for rows in parts
        )

    def worst(self, falls):
        return max(
            Fraction(fall, r) if r else 0 for fall, r in zip(falls, self.ranges, strict=True)
        )

    def least_share(self, weights):
        return min(self.shares(weights))

    def shares(self, weights):
        scores = list(zip(*(definitions.apply(weights, row) for row in self.filled), strict=True))
        found = []
        for j, column in enumerate(self.columns):
            pairs = self.pairs_with(j)
            changes = [[each[b] - each[a] for a, b in pairs] for each in (column, *scores)]
            found.append(shares.best_share(changes[0], changes[1:]))
        return found
