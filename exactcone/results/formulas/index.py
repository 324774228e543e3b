"""An index and the tests of its formulas, read from a certificate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from exactcone.formulas.certificate import (
    FormulaTest,
    IndexProblem,
    MisfitClaim,
    formulas_of,
    table_of,
)
from exactcone.formulas.formula import Formula, leaves
from exactcone.formulas.table import IndexTable
from exactcone.formulas.writing import formula_text
from exactcone.results.parts import Part
from exactcone.results.result import UNLISTED, fractions


@dataclass(frozen=True)
class MisfitValue(Part):
    """A ``published`` value outside the range from ``low`` to ``high`` that its formula gives.

    If it ``assumes_exact``, it misses only if the columns are exact counts. ``explained_by`` names
    an input that misses too, and whose computed value would make this one fit.
    """

    row: int
    name: str
    published: Fraction
    low: Fraction
    high: Fraction
    slight: bool
    assumes_exact: bool
    explained_by: str | None

    @property
    def difference(self) -> Fraction:
        """The published value less the middle of the computed range."""
        return self.published - (self.low + self.high) / 2


@dataclass(frozen=True)
class TestedFormula(Part):
    """A formula against its ``column``, on the rows that meet ``where`` or else on all.

    An error of more than the ``resolution`` in one published value would have shown. ``misfits``
    has the rows that are named, the largest miss first. With ``as_counts``, whole numbers were
    also tested as exact counts.
    """

    column: str
    text: str
    source: str
    inputs: tuple[str, ...]
    where: str | None
    tested: int
    untested: int
    untested_reasons: dict[str, int]
    misfit_count: int
    resolution: Fraction | None
    as_counts: bool
    misfits: tuple[MisfitValue, ...]
    formula: Formula = field(metadata=UNLISTED, repr=False, compare=False)
    claim: FormulaTest = field(metadata=UNLISTED, repr=False, compare=False)

    _printed = ("column", "tested", "misfit_count", "text")

    @property
    def most_rows_miss(self) -> bool:
        """Then the formula is in doubt, and not the rows. One row alone is no such sign."""
        return self.misfit_count > 1 and 2 * self.misfit_count > self.tested


class CheckedIndex:
    """The problem and the claims of an index, once the checker has accepted them."""

    def __init__(self, problem: IndexProblem, claims: Sequence[FormulaTest | None]) -> None:
        self.problem, self.source = problem, problem["source"]
        self.columns = {each["name"]: each for each in problem["columns"]}
        self.formulas = formulas_of(problem)
        pairs = list(zip(self.formulas, claims, strict=True))
        self.tests = tuple(self._test(formula, claim) for formula, claim in pairs if claim)
        self.computed = [formula for formula, claim in pairs if not claim]
        self.leaves = leaves(self.formulas, self.columns)

    @cached_property
    def table(self) -> IndexTable:
        return table_of(self.problem)

    @property
    def verdict(self) -> str:
        if any(test.misfits for test in self.tests):
            return "fails"
        fits = not any(test.misfit_count for test in self.tests)
        return "holds" if fits and any(test.tested for test in self.tests) else "undecided"

    def spread(self, column: str) -> Fraction:
        """A column's highest less its lowest value."""
        values = fractions([text for text in set(self.columns[column]["values"]) if text] or ["0"])
        return max(values) - min(values)

    def _test(self, formula: Formula, claim: FormulaTest) -> TestedFormula:
        named = claim["misfits"] if self.source == "stated" else []
        return TestedFormula(
            column=formula.name,
            text=formula_text(formula),
            source=self.source,
            inputs=formula.inputs,
            where=formula.where.text if formula.where else None,
            tested=claim["tested"],
            untested=sum(claim["untested"].values()),
            untested_reasons={why: count for why, count in claim["untested"].items() if count},
            misfit_count=claim["count"],
            resolution=None if claim["resolution"] is None else fractions([claim["resolution"]])[0],
            as_counts=claim["as_counts"],
            misfits=tuple(self._misfit(formula.name, each) for each in named),
            formula=formula,
            claim=claim,
        )

    def _misfit(self, column: str, claim: MisfitClaim) -> MisfitValue:
        row = claim["row"]
        published = self.columns[column]["values"][row] or "0"
        value, low, high = fractions([published, claim["low"], claim["high"]])
        return MisfitValue(
            row,
            self.problem["labels"][row],
            value,
            low,
            high,
            claim["slight"],
            claim["assumes_exact"],
            claim["explained_by"],
        )
