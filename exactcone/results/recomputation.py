"""The result of recomputing an index from its formulas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from os import PathLike
from typing import Any

from exactcone.documents.blocks import Block, Bullets, Heading, Headline, Section, joined
from exactcone.exact.evidence import Json
from exactcone.formats.output import write_atomically
from exactcone.formats.sheets import Lines, write_sheet
from exactcone.formulas.misfits import Outcome
from exactcone.formulas.shares import leaf_shares, totals
from exactcone.formulas.writing import formula_text
from exactcone.results.formulas import coverage, findings
from exactcone.results.formulas.index import CheckedIndex, TestedFormula
from exactcone.results.reading import Reading
from exactcone.results.result import UNLISTED, Fractions, Result, fractions
from exactcone.results.tables import Listing, Tabular


@dataclass(frozen=True, repr=False)
class Recomputation(Result, Tabular):
    """The ``Result`` of ``recompute``: each formula of an index, tested against its column.

    Its frame is the table that ``save_table`` writes.

    Attributes:
        verdict: "holds", "fails" or "undecided".
        formulas: Each formula's ``column`` and ``text``, how many rows were ``tested``, and its
            ``misfits``.
        leaves: The columns that formulas use and none gives.
        unused: The columns that were searched, and are in no formula that was found.
        computed: The text of each formula whose name is no column.
        shares: For each total whose levels are all linear, each leaf's share of it.
        half_units: For each column, how far rounding may have moved a value, in each group and
            file.
        input: What was read, and what was left out.

    Example:
        >>> import exactcone
        >>> found = exactcone.recompute([[1, 2, 3], [4, 5, 19]], formula="x3 = x1 + x2")
        >>> found.verdict, found.leaves, found.formulas[0].misfits[0].name
        ('fails', ('x1', 'x2'), 'row 2')
    """

    verdict: str
    formulas: tuple[TestedFormula, ...]
    leaves: tuple[str, ...]
    unused: tuple[str, ...]
    computed: tuple[str, ...]
    shares: dict[str, dict[str, Fraction]]
    half_units: dict[str, Fractions]
    input: Reading
    _index: CheckedIndex = field(compare=False, metadata=UNLISTED)
    _outcomes: Sequence[Outcome] | None = field(default=None, compare=False, metadata=UNLISTED)

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Recomputation:
        index = CheckedIndex(certificate["problem"], certificate["claims"]["formulas"])
        shares = {total: leaf_shares(index.formulas, total) for total in totals(index.formulas)}
        rows = len(index.problem["labels"])
        return cls(
            verdict=index.verdict,
            formulas=index.tests,
            leaves=index.leaves,
            unused=index.unused,
            computed=tuple(map(formula_text, index.computed)),
            shares={total: found for total, found in shares.items() if found},
            half_units={
                name: fractions(each["half_units"]) for name, each in index.columns.items()
            },
            input=Reading.of(certificate["about"], rows, tuple(index.columns)),
            _index=index,
            certificate=certificate,
            **extra,
        )

    def __bool__(self) -> bool:
        return self.verdict == "holds"

    def save_table(self, path: str | PathLike[str]) -> None:
        """Write the computed values to a file, with the misfits marked.

        Parameters:
            path: A name that ends in ``.csv`` or ``.xlsx``.

        Example:
            >>> import exactcone
            >>> found = exactcone.recompute([[1, 2, 3], [4, 5, 19]], formula="x3 = x1 + x2")
            >>> found.save_table("computed.xlsx")
        """
        write_sheet(path, lines_of(self))

    def save_formulas(self, path: str | PathLike[str]) -> None:
        """Write the formulas to a text file, which ``formulas=`` reads.

        Parameters:
            path: The file, or "-" to print them.

        Example:
            >>> import exactcone
            >>> found = exactcone.recompute([[1, 2, 3], [4, 5, 19]], formula="x3 = x1 + x2")
            >>> found.save_formulas("-")
            x3 = x1 + x2
        """
        write_atomically(path, formulas_file(self))

    def _listing(self) -> Listing:
        return Listing.of_lines(lines_of(self))

    def _blocks(self) -> list[Block]:
        return joined(sections_of(self, brief=True))


def sections_of(result: Recomputation, *, brief: bool) -> list[Section]:
    index = result._index
    tested = [*coverage.tests_table(index, brief=brief), *coverage.givens(index, brief=brief)]
    title = "The formulas that rows miss" if brief and index.source == "stated" else "The formulas"
    source = f"Input: {result.input.name}" if result.input.name else "Input"
    said = findings.headlines(index)
    if result.timed_out:
        cut = Headline("The time limit ended the search, so some formulas may be missing.", "open")
        said = [*said, cut] if result.verdict == "fails" else [cut, *said]
    parts = [
        Section("verdicts", "", said),
        Section("findings", "", list(findings.where_wrong(index, brief=brief))),
        Section("formulas", title, list(coverage.formula_lines(index, brief=brief))),
        Section("tested", "What was tested", tested),
        Section(
            "input", "", [Heading(source, "input"), Bullets(result.input.sentences(brief=brief))]
        ),
    ]
    return [part for part in parts if part.blocks]


def lines_of(result: Recomputation) -> Lines:
    from exactcone.results.formulas import sheet

    return sheet.lines_of(result._index, result._outcomes)


def formulas_file(result: Recomputation) -> str:
    index = result._index
    remark = (
        "# These formulas were found in the table. Compare each with the publisher's method,\n"
        "# correct it, and then state this file with --formulas.\n"
    )
    # A number must not be read back as a column with that name, such as "2020".
    groups = index.problem["groups"]
    columns = {*index.columns, *result.input.ignored, result.input.id or ""}
    columns.update([groups["column"]] if groups else [])
    lines = "".join(f"{formula_text(formula, columns)}\n" for formula in index.formulas)
    return remark + lines if index.source == "found" else lines
