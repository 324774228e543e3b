"""The record that holds all that the solver knows of one function of the formulas."""

from collections.abc import Callable, Sequence, Set
from typing import Literal, NamedTuple

from exactcone.exact.numbers import Number, Vector
from exactcone.formulas.intervals import Cell, Cells, Grid, Interval

# What a gap in an argument does. The result is a gap too (``spread``), or the argument is left out
# (``skip``), or the other arguments share its weight (``rescale``), or the function is given the
# gap and decides for itself (``own``).
GapRule = Literal["spread", "skip", "rescale", "own"]
# The signs that a number or a slope may have. Zero is always possible, and is not listed.
Signs = Set[int]
UP, DOWN, EITHER = frozenset({1}), frozenset({-1}), frozenset({1, -1})
# A function of a whole column for one row, from the row's cell in that column and its new value.
FrozenForm = Callable[[Cell, Interval], Cell]


class Parameter(NamedTuple):
    """A second argument that must be a plain number. Messages call it by the ``noun``."""

    noun: str
    low: int
    high: int
    is_whole: bool = False
    default: int | None = None


class Definition(NamedTuple):
    """A function: how it is written, what it computes, and what the output says about it."""

    usage: str
    # The least and the greatest number of arguments. None stands for any number.
    least: int = 1
    most: int | None = 1
    parameter: Parameter | None = None
    # What other programs call it. A message suggests our name to someone who writes one of these.
    other_names: tuple[str, ...] = ()

    # Just one of the next four says how it is computed.
    # Its interval in one row, from the grid and the intervals of the arguments.
    of_row: Callable[..., Cell] | None = None
    # From the grid and the arguments' weights, the function that gives a row's interval.
    with_weights: Callable[[Grid, Vector], Callable[..., Cell]] | None = None
    # Its intervals in one group of rows, from their ``Peers`` and any parameter.
    of_column: Callable[..., Cells] | None = None
    # It takes weights, and is computed as a ``WeightedSum``.
    is_linear: bool = False

    # A function of a whole column that skips gaps has one value, for every row of the group.
    gaps: GapRule = "spread"
    # What the reader is told about a row with a gap, unless the result is a gap too.
    gap_words: str = ""
    # What a report calls its result, where its name would not do.
    noun: str = ""

    # From ``Peers`` that are all known and any parameter, its form while they stay as they are.
    frozen: Callable[..., FrozenForm] | None = None
    # From a range for each argument, the signs of its slope in each, to be multiplied by that of
    # any weight. A range that is not known is a lack.
    slopes: Callable[..., Sequence[Signs]] = lambda *ranges: [EITHER] * len(ranges)
    # From the weights and those ranges, its range whichever arguments are gaps. Without this, that
    # is its value on the ranges.
    bounds: Callable[[Vector, Sequence[Interval]], Interval] | None = None
    # From the intervals of the arguments that count, whether it has a value for no numbers in them.
    is_outside: Callable[..., bool] = lambda *_: False
    # Its first argument chooses which of the others it is.
    chooses: bool = False

    # The next two take the arguments after the first, where those are numbers.
    # Positive if it puts rows in the order of its first argument, negative if in reverse, else 0.
    order: Callable[..., Number] = lambda *_: 0
    # The arguments' exponents, if it is a product of positive powers of them.
    exponents: Callable[..., Vector] = lambda *_: ()
    # Its logarithm is a weighted sum of the logarithms of its inputs.
    is_geometric: bool = False
    is_rank: bool = False
    # In a row without gaps, it is its first argument.
    only_fills_gaps: bool = False

    @property
    def takes_weights(self) -> bool:
        return self.is_linear or self.with_weights is not None

    @property
    def is_mean(self) -> bool:
        """Whether its weights count as shares of their sum, so that none may be negative."""
        return self.gaps == "rescale"

    @property
    def reads_whole_column(self) -> bool:
        return self.of_column is not None

    @property
    def is_summary(self) -> bool:
        """Whether it has one value for a whole group of rows."""
        return self.reads_whole_column and self.gaps == "skip"

    @property
    def takes_among(self) -> bool:
        """Whether it can be taken among just the rows that have a value in some column."""
        return self.reads_whole_column and self.parameter is None


def keeps_order(*_: Number) -> int:
    """The ``order`` of a function that never falls as its first argument rises."""
    return 1


def rising(*ranges: Cell) -> list[Signs]:
    """The ``slopes`` of a function that never falls as any argument rises."""
    return [UP] * len(ranges)
