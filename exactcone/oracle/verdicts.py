"""The verdict on one reply: its numbers compared, and its matrices verified exactly."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from decimal import Context
from fractions import Fraction
from typing import Any

from exactcone.cones.ranks import draft_containment
from exactcone.exact.evidence import Json, certify
from exactcone.exact.nearest import squared_sine
from exactcone.exact.numbers import Number, show
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, primitive
from exactcone.oracle.cases import Case, exact_rows
from exactcone.oracle.replies import Outcome, read_reply

_SENTENCES = {
    "uncovered": "rows[{}] lies outside the cone of the returned vectors",
    "outside": "vectors[{}] lies outside the cone of the rows",
    "not a row": "vectors[{}] is not a positive multiple of a row",
}


@dataclass(frozen=True)
class Miss:
    """The vector that is farthest from where the matrix for ``key`` needs it, at length 1."""

    key: str
    kind: str
    index: int
    squared_distance: Fraction = field(repr=False)

    @property
    def distance(self) -> str:
        """To three digits, as text because it can be too small for a float."""
        context = Context(prec=10)
        return f"{context.sqrt(context.divide(*self.squared_distance.as_integer_ratio())):.2e}"

    def __str__(self) -> str:
        return f"{self.key}: {_SENTENCES[self.kind].format(self.index)}, by {self.distance}"


@dataclass(frozen=True, repr=False)
class Verdict:
    """How an implementation did on a case. It is true just if it passed.

    ``wrong`` are the keys at fault, and ``misses`` include those within the tolerance.
    """

    case: Case
    outcome: Outcome
    reasons: tuple[str, ...] = ()
    reported: Mapping[str, int] = field(default_factory=dict, hash=False)
    wrong: tuple[str, ...] = ()
    misses: tuple[Miss, ...] = ()

    @property
    def passed(self) -> bool:
        return self.outcome == "passed"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        head = f"{self.case.name} ({self.case.shape}): {self.outcome}"
        return "\n".join([head, *(f"  - {reason}" for reason in self.reasons)])

    def to_json(self) -> Json:
        return {
            "name": self.case.name,
            "family": self.case.family,
            "difficulty": self.case.difficulty,
            "outcome": self.outcome,
            "reasons": list(self.reasons),
            "answer": asdict(self.case.answer),
            "reported": dict(self.reported),
            "wrong": list(self.wrong),
            "misses": [
                asdict(miss)
                | {"squared_distance": show(miss.squared_distance), "distance": miss.distance}
                for miss in self.misses
            ],
        }


def compare(case: Case, answer: Any, tolerance: Number) -> Verdict:
    """Raises ``NoAnswer`` if the JSON value ``answer`` cannot be read as one."""
    matrix, truth = exact_rows(case), asdict(case.answer)
    reply = read_reply(answer, matrix)
    faults = [
        (key, f"{key} is {json.dumps(truth[key])}, but {json.dumps(value)} was reported")
        for key, value in reply.values.items()
        if value != truth[key]
    ]
    faults += [
        (key, f"{key} is {truth[key]}, below the reported lower bound {bound}")
        for key, bound in reply.lower_bounds.items()
        if bound > truth[key]
    ]
    rows = [primitive(row) for row in matrix]
    misses = tuple(miss for key, vectors in reply.matrices for miss in _misses(key, vectors, rows))
    faults += [(miss.key, str(miss)) for miss in misses if miss.squared_distance > tolerance**2]
    return Verdict(
        case,
        "wrong" if faults else "passed",
        tuple(reason for _, reason in faults),
        reply.values,
        tuple(dict.fromkeys(key for key, _ in faults)),
        misses,
    )


def _misses(key: str, vectors: list[Row], rows: list[Row]) -> Iterator[Miss]:
    width = len(rows[0])
    distances = {"uncovered": _distances(rows, vectors, width)}
    if key == "generating":
        distances["outside"] = _distances(vectors, rows, width)
    if key == "subset" and not set(vectors) <= set(rows):
        distances["not a row"] = [min(squared_sine(v, [row]) for row in rows) for v in vectors]
    for kind, squares in distances.items():
        if any(squares):
            yield Miss(key, kind, squares.index(max(squares)), max(squares))


def _distances(targets: Sequence[Row], rows: Sequence[Row], width: int) -> list[Fraction]:
    """The squared distance of each target from the cone; none if the checker finds all inside."""
    draft = draft_containment(tuple(rows), tuple(targets), width, Run(floats=False), mutual=False)
    if certify(draft)["claims"]["outside"] == [None]:
        return []
    return [squared_sine(target, rows) for target in targets]
