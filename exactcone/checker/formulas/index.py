"""An index: a table, its formulas, and the claims about each. It is a ``recomputation``."""

from fractions import Fraction
from functools import cache, partial
from heapq import nsmallest
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.formulas import words
from exactcone.checker.formulas.evaluation import Evaluation
from exactcone.checker.formulas.expressions import Formula, from_below, read_formulas
from exactcone.checker.formulas.intervals import Grid, ends, meet
from exactcone.checker.formulas.limits import MAX_PLACES, MOST_LISTED, UNTESTED
from exactcone.checker.formulas.misfits import Outcome, outcome_of, pairs
from exactcone.checker.formulas.table import Reading, Table

_TEST = ("tested", "untested", "resolution", "count", "assuming_exact", "slight", "misfits")
_MISFIT = ("row", "low", "high", "slight", "assumes_exact", "explained_by")


def check_recomputation(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``recomputation``."""
    read.fields(evidence)
    (tests,) = read.fields(claims, "formulas")
    return Index(problem, version).check(tests)


class Index:
    """Once its claims are checked, ``rounded`` and ``as_written`` give any expression's value.

    A computed name that no formula uses must be one of the ``tops``.
    """

    def __init__(self, problem: Any, version: int, *tops: str) -> None:
        problem, (origin,) = read.optional(problem, version > 3, "origin")
        columns, labels, groups, blocks, places, source, formulas = read.fields(
            problem, "columns", "labels", "groups", "blocks", "places", "source", "formulas"
        )
        self.table = Table(columns, labels, groups, blocks, version)
        if origin is not None:
            self.table.check_origin(origin)
        self._version = version
        read.limit(read.count(places), MAX_PLACES, "decimal places")
        self.source = read.choice(source, "stated", "found")
        self.formulas = read_formulas(formulas, self.table, version, *tops)
        self._order = from_below(self.formulas)
        self._doubted: dict[str, set[int]] = {}
        self.ordered = [self.formulas[t] for t in self._order]
        # Version 3 was written with no such limit, and its certificates must keep opening.
        self.grid = Grid(places, limits_values=version > 3)
        self._evaluation = partial(Evaluation, self.table, self.ordered, self._doubted, self.grid)
        self.rounded = self._evaluation()
        self.as_written = self._evaluation("written")

    def check(self, claims: Any) -> list[str]:
        """What a claim for each formula proves, in words."""
        claims = read.items(claims, len(self.formulas))
        statements = {}
        for t in self._order:
            formula = self.formulas[t]
            with read.within(f"formula {t + 1}"):
                if formula.name in self.table.columns:
                    statements[t] = self._check_test(formula, claims[t])
                else:
                    read.absent(claims[t])
                    statements[t] = words.computed(formula)
        is_tight = any(claim and claim.get("tight_rows") for claim in claims)
        tightly = f" The tight reading takes {self.table.amounts(tight=True)}." if is_tight else ""
        return [
            self.table.describe() + tightly,
            *words.givens(self.formulas, self.table, self.source),
            *(statements[t] for t in sorted(statements)),
        ]

    def _check_test(self, formula: Formula, claim: Any) -> str:
        claim, (tight_rows,) = read.optional(claim, self._version > 3, "tight_rows")
        as_counts, tested, untested, resolution, *counts, listed = read.fields(
            claim, "as_counts", *_TEST
        )
        second: Reading = "written" if tight_rows is None else "tight"
        again = self._evaluation(second) if read.flag(as_counts) else None
        outcome = outcome_of(formula, self.rounded, again, is_tight=second == "tight")
        if tight_rows is not None:
            require(read.count(tight_rows) == outcome.retested, "other rows are tested tightly")
        if self.table.columns[formula.name].is_scale:
            outcome.misses.update({i: x._replace(slight=False) for i, x in outcome.misses.items()})
        misses = outcome.misses.values()
        require(read.count(tested) == outcome.tested, "another number of rows is tested")
        untested = [read.count(each) for each in read.fields(untested, *UNTESTED)]
        require(untested == [outcome.untested[why] for why in UNTESTED], "other rows are untested")
        claimed = None if resolution is None else read.rationals([resolution])[0]
        require(claimed == outcome.resolution, "the resolution is another")
        proven = [len(misses), sum(m.assumes_exact for m in misses), sum(m.slight for m in misses)]
        require(list(map(read.count, counts)) == proven, "the misfits are miscounted")
        largest = self._check_listed(formula, outcome, listed, second)
        self._doubted.setdefault(formula.name, set()).update(outcome.misses)
        named = largest if self.source == "stated" else []
        return words.tested(formula, outcome, second if again else None, named, self.table)

    def _check_listed(
        self, formula: Formula, outcome: Outcome, listed: Any, second: Reading
    ) -> list[int]:
        """Check that the claim lists just the largest misses, and return their rows."""

        def key(row: int) -> tuple[Fraction, int]:
            return -outcome.misses[row].size, row

        largest = nsmallest(MOST_LISTED, outcome.misses, key)
        mended = cache(partial(self._mended, formula))
        for expected, each in zip(largest, read.items(listed, len(largest)), strict=True):
            row, low, high, slight, assumes_exact, cause = read.fields(each, *_MISFIT)
            miss = outcome.misses[expected]
            require(read.count(row) == expected, "other rows miss by most")
            require(tuple(read.rationals([low, high])) == ends(miss.computed), "a value is another")
            require(read.flag(slight) == miss.slight, "a miss is called slight wrongly")
            require(read.flag(assumes_exact) == miss.assumes_exact, "a miss assumes otherwise")
            if cause is not None:
                read.texts([cause])
                reading = second if assumes_exact else "loose"
                require(row in mended(cause, reading), "an input does not explain a miss")
        return largest

    def _mended(self, formula: Formula, name: str, reading: Reading) -> set[int]:
        """The misfits of a column that fit this formula once they have their computed values."""
        evaluation = self._evaluation(reading)
        require(name in evaluation.reads(formula.expression), "the explanation is no input")
        doubted, cells = self._doubted.get(name, set()), list(evaluation.cells(name))
        for source in (each for each in self.formulas if each.name == name):
            computed = evaluation.cells(source.expression)
            for row in doubted.intersection(source.rows):
                cells[row] = computed[row]
        replaced = self._evaluation(reading, replaced={name: cells})
        return doubted.intersection(row for row, p, c in pairs(replaced, formula) if meet(p, c))
