"""How far a cone is from holding a line."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
from typing import Any

from exactcone.cones.ranks import draft_decomposition
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.exact.least_squares import squared_sine
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, dot, primitive, unit
from exactcone.oracle.cases import exact_rows, is_count
from exactcone.oracle.public import described

MAX_DIGITS = 10_000
_GUARD_DIGITS = 10


@dataclass(frozen=True, repr=False)
class Pointedness:
    """``distance`` is an ``mpmath.mpf`` with a relative error below 10^-``digits``."""

    pointed: bool
    distance: Any
    digits: int

    def to_json(self) -> Json:
        from mpmath import isinf, nstr

        shown = nstr(self.distance, self.digits, strip_zeros=False) if self.distance else "0"
        return vars(self) | {"distance": None if isinf(self.distance) else shown}

    def __repr__(self) -> str:
        if not self.pointed:
            return "The cone is not pointed: its distance from being so is exactly 0."
        if (shown := self.to_json()["distance"]) is None:
            return "The cone is the origin alone, and has no row that could turn to make a line."
        return f"The cone is pointed. Its distance from being non-pointed is {shown}."


@described
def distance_to_non_pointed(
    matrix: Any, digits: int = 15, *, time_limit: float | None = None
) -> Pointedness:
    """The distance from the origin to the convex hull of the nonzero rows, scaled to length 1.

    It is the least amount by which each of those must be free to move for a positive combination
    of them to vanish.

    Parameters:
        digits: How many significant digits must be right.
        time_limit: Seconds after which ``TimeLimitError`` is raised.

    Returns:
        Whether the cone is ``pointed``, and its ``distance`` as an ``mpmath.mpf``.

    Example:
        >>> from exactcone import oracle
        >>> oracle.distance_to_non_pointed([[1, 0], [-1, "1e-400"]], digits=5)
        The cone is pointed. Its distance from being non-pointed is 5.0000e-401.
    """
    import mpmath

    if not is_count(digits) or not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"the digits must be a whole number from 1 to {MAX_DIGITS:,}")
    rows, run = exact_rows(matrix), timed_run(time_limit)
    claims = certify(draft_decomposition(rows, len(rows[0]), run))["claims"]
    if claims["lineality"]:
        return Pointedness(False, mpmath.mpf(0), digits)
    if not claims["rays"]:
        return Pointedness(True, mpmath.mpf("inf"), digits)
    # Any other unit row is a point of the extreme ones' hull moved away from the origin.
    rays = [primitive(rows[i]) for i in claims["rays"]]
    square = _squared_distance(rays, digits + _GUARD_DIGITS, run.tick)
    with mpmath.workdps(digits + _GUARD_DIGITS):
        distance = mpmath.sqrt(mpmath.mpf(square.numerator) / square.denominator)
    return Pointedness(True, distance, digits)


def timed_run(time_limit: float | None) -> Run:
    if time_limit is not None and not time_limit > 0:
        raise InputError("the time limit must be a positive number of seconds")
    return Run(time_limit=time_limit)


def _squared_distance(rays: list[Row], digits: int, tick: Callable[[], None]) -> Fraction:
    """Cut the unit rays off after some bits, and solve that problem exactly.

    No point moves by as much as √width / 2^bits, so neither does the distance.
    """
    width, bits = len(rays[0]), 4 * digits
    while True:
        points = [(*_unit_ray(ray, bits), 1 << bits) for ray in rays]
        # A hull at distance δ, raised to height 1, is seen from the axis at an angle of atan δ.
        sine = squared_sine(unit(width, width + 1), points, tick)
        square = sine / (1 - sine)
        if square * 4**bits > width * 100**digits:
            return square
        bits *= 2


def _unit_ray(ray: Row, bits: int) -> Row:
    length = dot(ray, ray)
    return tuple((1 if x > 0 else -1) * isqrt((x << bits) ** 2 // length) for x in ray)
