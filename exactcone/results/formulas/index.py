"""An index and the tests of its formulas, read from a certificate."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from exactcone.documents.notation import name
from exactcone.formulas import naming
from exactcone.formulas.certificate import (
    FormulaTest,
    IndexProblem,
    MisfitClaim,
    formulas_of,
    table_of,
)
from exactcone.formulas.formula import Formula, leaves, names_under
from exactcone.formulas.policy import most_strays
from exactcone.formulas.table import IndexTable
from exactcone.formulas.writing import formula_text
from exactcone.results.parts import Part
from exactcone.results.result import UNLISTED, fractions


@dataclass(frozen=True)
class MisfitValue(Part):
    """A ``published`` value outside the range from ``low`` to ``high`` that its formula gives.

    If it ``assumes_exact``, it misses only in the tight reading. ``explained_by`` names
    an input that misses too, and whose computed value would make this one fit. ``place`` is its
    line or cell in the file, and ``inputs`` has the row's value in each column that is read.
    """

    row: int
    name: str
    published: Fraction
    low: Fraction
    high: Fraction
    slight: bool
    assumes_exact: bool
    explained_by: str | None
    place: str | None = None
    inputs: dict[str, Fraction | None] = field(default_factory=dict, hash=False)

    @property
    def difference(self) -> Fraction:
        """The published value less the middle of the computed range."""
        return self.published - (self.low + self.high) / 2


@dataclass(frozen=True)
class ExcusedValue(MisfitValue):
    """A misfit of a found formula that is not named, for a ``reason`` as in ``Unnamed``."""

    reason: naming.Reason = "too_little_evidence"
    column: str | None = None


@dataclass(frozen=True)
class Unnamed(Part):
    """So many misfits of a found formula are not named, for one ``reason`` of ``naming.Reason``.

    ``column`` is the one in which they share a gap, an unusual value or a group, if there is one.
    """

    reason: naming.Reason
    column: str | None
    count: int

    _printed = ("reason", "column", "count")


@dataclass(frozen=True)
class TestedFormula(Part):
    """A formula against its ``column``, on the rows that meet ``where`` or else on all.

    An error of more than the ``resolution`` in one published value would have shown. ``misfits``
    has the rows that are named, the largest miss first. ``excused`` has the other misfits of a
    found formula, and ``unnamed`` counts them. With ``as_counts``, the tight reading was tested.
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
    unnamed: tuple[Unnamed, ...]
    formula: Formula = field(metadata=UNLISTED, repr=False, compare=False)
    claim: FormulaTest = field(metadata=UNLISTED, repr=False, compare=False)
    excused: tuple[ExcusedValue, ...] = ()

    _printed = ("column", "tested", "misfit_count", "text")

    @property
    def title(self) -> str:
        return name(self.column) + (f" where {self.where}" if self.where else "")

    @property
    def most_rows_miss(self) -> bool:
        """Then a stated formula is in doubt, and not the rows."""
        return self.source == "stated" and are_most(self.misfit_count, self.tested)


def are_most(misfits: int, rows: int) -> bool:
    """Whether so many misfits put the formula in doubt. One row alone is no such sign."""
    return misfits > 1 and 2 * misfits > rows


class CheckedIndex:
    """The problem and the claims of an index, once the checker has accepted them.

    With ``names_all_listed``, the claims list only misfits that the policy has named already.
    """

    def __init__(
        self,
        problem: IndexProblem,
        claims: Sequence[FormulaTest | None],
        *,
        names_all_listed: bool = False,
    ) -> None:
        self._names_all_listed = names_all_listed
        self.problem, self.source = problem, problem["source"]
        self.columns = {each["name"]: each for each in problem["columns"]}
        self.formulas = formulas_of(problem)
        pairs = list(zip(self.formulas, claims, strict=True))
        self._doubted: dict[str, set[int]] = {}
        for formula, claim in pairs:
            rows = self._doubted.setdefault(formula.name, set())
            rows.update(each["row"] for each in (claim["misfits"] if claim else ()))
        self.computed = [formula for formula, claim in pairs if not claim]
        self.tests = tuple(self._test(formula, claim) for formula, claim in pairs if claim)
        self.leaves = leaves(self.formulas, self.columns)
        used = {each for formula in self.formulas for each in formula.names}
        self.unused = tuple(column for column in self.columns if column not in used)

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

    def read_by(self, formula: Formula) -> list[str]:
        """Its inputs, and what the computed ones among them are made from."""
        under = {each for name in formula.inputs for each in names_under(self.computed, name)}
        return list(dict.fromkeys([*formula.inputs, *sorted(under)]))

    def _excuses(self, formula: Formula, claim: FormulaTest) -> dict[int, naming.Excuse]:
        if self.source == "stated" or self._names_all_listed or not claim["misfits"]:
            return {}
        slight = {each["row"]: each["slight"] for each in claim["misfits"]}
        misfits = naming.Misfits(claim["count"], slight, claim["as_counts"])
        return naming.excuses(self.table, formula, misfits, self._doubted)

    def _test(self, formula: Formula, claim: FormulaTest) -> TestedFormula:
        excuses = self._excuses(formula, claim)
        inputs = [name for name in self.read_by(formula) if name in self.columns]
        misfits = [self._misfit(formula.name, inputs, each) for each in claim["misfits"]]
        reasons = Counter(excuses.values())
        if self.source == "found" and (unlisted := claim["count"] - len(claim["misfits"])):
            are_many = excuses or claim["count"] > most_strays(claim["tested"])
            reasons[naming.Excuse("too_many" if are_many else "too_little_evidence")] += unlisted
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
            misfits=tuple(each for each in misfits if each.row not in excuses),
            unnamed=tuple(Unnamed(*excuse, count) for excuse, count in reasons.most_common()),
            formula=formula,
            claim=claim,
            excused=tuple(
                ExcusedValue(**vars(each), **excuses[each.row]._asdict())
                for each in misfits
                if each.row in excuses
            ),
        )

    def _misfit(self, column: str, inputs: Sequence[str], claim: MisfitClaim) -> MisfitValue:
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
            self._place(column, row),
            {name: self._value(name, row) for name in inputs},
        )

    def _value(self, column: str, row: int) -> Fraction | None:
        text = self.columns[column]["values"][row]
        return None if text is None else fractions([text])[0]

    def _place(self, column: str, row: int) -> str | None:
        if not (origin := self.problem.get("origin")):
            return None
        number, letters, files = origin["numbers"][row], origin["letters"], origin["files"]
        if letters:
            return f"cell {letters[list(self.columns).index(column)]}{number}"
        return f"{origin['unit']} {number}" + (f" of {files[row]}" if files else "")
