"""A polyhedron of metric values: its points and directions, and bounds over it."""

from collections.abc import Callable, Sequence, Set
from typing import Any, NamedTuple

from sympy import QQ

from exactcone.symbolic.forms import (
    Form,
    Rational,
    Vector,
    at,
    identity,
    mixture,
    rationals,
    require,
    scaled,
    sparse,
    values,
    written,
)
from exactcone.symbolic.proof import Math, join, number, words

# Writes c·f + constant in the user's names and signs.
Writer = Callable[[Vector, Rational], Math]
NONE: Set[int] = frozenset()


class Bound(NamedTuple):
    """An upper bound, and the line that shows it."""

    value: Rational
    reason: Math


class Generators:
    """The convex hull of ``points`` plus the cone of ``rays``."""

    def __init__(self, points: list[Vector], rays: list[Vector], write: Writer) -> None:
        self.points, self.rays, self._write = points, rays, write
        self._all = points + rays

    def inequality(self, i: int) -> Math:
        count = len(self.points)
        return words(f"point {i + 1}" if i < count else f"ray {i + 1 - count}")

    def member(self, evidence: Any, mass: int, waived: Set[int] = NONE) -> Vector:
        """A point if ``mass`` is 1, and a direction if it is 0."""
        weights = sparse(evidence)
        require(all(w > 0 for i, w in weights.items() if i not in waived), "a weight is negative")
        require(
            sum(w for i, w in weights.items() if i < len(self.points)) == mass,
            f"the weights of the points do not add up to {mass}",
        )
        terms = [(w, Form(self.inequality(i), self._all[i])) for i, w in weights.items()]
        return mixture(terms, len(self._all[0]))

    def bound(self, evidence: Any, c: Vector, tight: Set[int] = NONE) -> Bound:
        count = len(self.points)
        used = [(i, x) for i, x in enumerate(values([c], self._all)[0]) if i not in tight]
        require(all(x <= 0 for i, x in used if i >= count), "a ray exceeds a bound")
        heights = [x for i, x in used if i < count]
        require(heights, "a bound is claimed on an empty face")
        top = max(heights)
        where = f" at each {'remaining ' if tight else ''}point"
        where += ", and grows along no ray" if self.rays else ""
        return Bound(top, join(self._write(c, 0), " ≤ ", number(top, decimal=True), words(where)))

    def empty(self, evidence: Any, tight: Set[int]) -> Math:
        require(tight >= set(range(len(self.points))), "a face is not empty")
        return words("every point has weight 0")


class Constraints:
    """The solutions of inequalities b + a·f ≥ 0, with the methods of ``Generators``."""

    def __init__(self, rows: Sequence[Vector], width: int, write: Writer) -> None:
        self._width, self._write = width, write
        self._slacks = [Form(join("(", write(row[1:], row[0]), ")"), row) for row in rows]

    def inequality(self, i: int) -> Math:
        return self._slacks[i].label

    def member(self, evidence: Any, mass: int, waived: Set[int] = NONE) -> Vector:
        x = rationals(evidence)
        for i, slack in enumerate(self._slacks):
            holds = i in waived or at(slack.vector, [mass, *x]) >= 0
            require(holds, f"{slack.label.text} is negative")
        return x

    def bound(self, evidence: Any, c: Vector, tight: Set[int] = NONE) -> Bound:
        multipliers = sparse(evidence)
        require(
            all(u > 0 for i, u in multipliers.items() if i not in tight), "a multiplier is negative"
        )
        terms = [(u, self._slacks[i]) for i, u in multipliers.items()]
        top, opposite = sum((u * slack.vector[0] for u, slack in terms), QQ.zero), scaled(-1, c)
        room = Form(self._write(opposite, top), [top, *opposite])
        identity([(QQ.one, room)], terms, self._width + 1)
        return Bound(top, join(room.label, " = ", written(terms), " ≥ 0"))

    def empty(self, evidence: Any, tight: Set[int]) -> Math:
        conflict = self.bound(evidence, [QQ.zero] * self._width, tight)
        require(conflict.value < 0, "a face is not empty")
        return join(conflict.reason, words(" would follow"))


Region = Generators | Constraints


def spread(region: Region, evidence: Any, c: Vector, label: Math) -> tuple[Rational, list[Math]]:
    """How far c·f, known as ``label``, can vary over the region, and the lines that show it."""
    above, below = region.bound(evidence[0], c), region.bound(evidence[1], scaled(-1, c))
    low, high = number(-below.value, decimal=True), number(above.value, decimal=True)
    between = join(low, " ≤ ", label, " ≤ ", high)
    if isinstance(region, Generators):
        where = " at each point" + (", and no ray changes it" if region.rays else "")
        return above.value + below.value, [join(between, words(where))]
    return above.value + below.value, [above.reason, below.reason, between]
