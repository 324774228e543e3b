"""The record that holds all that the checker knows of one function of the formulas."""

from collections.abc import Callable, Sequence, Set
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from exactcone.checker.core.reading import Rationals
from exactcone.checker.formulas.intervals import Cell, Grid, Interval

# The signs that a number or a slope may have. Zero is always possible, and is not listed.
Signs = Set[int]
UP, DOWN, EITHER = frozenset({1}), frozenset({-1}), frozenset({1, -1})
# A function of a whole column for one row, from the row's cell in that column and its new value.
FrozenForm = Callable[[Cell, Interval], Cell]


class Parameter(NamedTuple):
    """The range of a second argument that must be a plain number."""

    low: int
    high: int
    is_whole: bool = False


class Definition(NamedTuple):
    """A function: the format version that added it, its arguments, and what it computes."""

    since: int
    least: int = 1
    # Whether it takes any number of arguments from ``least`` up, and not just that many.
    takes_more: bool = False
    parameter: Parameter | None = None

    # Just one of the next three says how it is computed.
    # Its interval in one row, from the grid and the intervals of the arguments.
    of_row: Callable[..., Cell] | None = None
    # From the grid, the weights' numerators and their denominator, the function of a row.
    with_weights: Callable[[Grid, list[int], int], Callable[[Any], Cell]] | None = None
    # Its intervals in one group of rows, from their ``Peers`` and any parameter.
    of_column: Callable[..., Sequence[Cell]] | None = None

    # A gap in an argument gives a gap (``spread``), or is left out (``skip``), or leaves its weight
    # to the other arguments (``rescale``), or is given to the function (``own``).
    # A function of a whole column that skips gaps has one value, for every row of the group.
    gaps: Literal["spread", "skip", "rescale", "own"] = "spread"

    # From ``Peers`` that are all known and any parameter, its form while they stay as they are.
    frozen: Callable[..., FrozenForm] | None = None
    # From a range for each argument, the signs of its slope in each, to be multiplied by that of
    # any weight. A range that is not known is a lack.
    slopes: Callable[..., Sequence[Signs]] = lambda *ranges: [EITHER] * len(ranges)
    # From the weights and those ranges, its range whichever arguments are gaps. Without this, that
    # is its value on the ranges.
    bounds: Callable[[Rationals, Sequence[Interval]], Interval] | None = None
    # From the intervals of the arguments that count, whether it has a value for no numbers in them.
    is_outside: Callable[..., bool] = lambda *_: False
    # Its first argument chooses which of the others it is.
    chooses: bool = False

    # The next two take the arguments after the first, where those are numbers.
    # Positive if it puts rows in the order of its first argument, negative if in reverse, else 0.
    order: Callable[..., Fraction | int] = lambda *_: 0
    # The arguments' exponents, if it is a product of positive powers of them.
    exponents: Callable[..., Rationals] = lambda *_: ()
    # Its logarithm is a weighted sum of the logarithms of its inputs.
    is_geometric: bool = False

    @property
    def is_mean(self) -> bool:
        """Whether its weights count as shares of their sum, so that none may be negative."""
        return self.gaps == "rescale"

    @property
    def is_linear(self) -> bool:
        return self.with_weights is not None and not self.is_geometric

    @property
    def is_summary(self) -> bool:
        """Whether it has one value for a whole group of rows."""
        return self.of_column is not None and self.gaps == "skip"

    @property
    def takes_among(self) -> bool:
        """Whether it can be taken among just the rows that have a value in some column."""
        return self.of_column is not None and self.parameter is None


def keeps_order(*_: Fraction | int) -> int:
    """The ``order`` of a function that never falls as its first argument rises."""
    return 1


def rising(*ranges: Cell) -> list[Signs]:
    """The ``slopes`` of a function that never falls as any argument rises."""
    return [UP] * len(ranges)
