"""The verdict on one reply: its numbers compared, and its matrices verified exactly."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any

from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Number, show
from exactcone.exact.vectors import primitive
from exactcone.oracle.cases import Case, are_floats, exact_rows
from exactcone.oracle.demands import Miss, incidence_fault, misses_of
from exactcone.oracle.extents import ROUNDING, Allowance
from exactcone.oracle.replies import Outcome, read_reply
from exactcone.oracle.tasks import TASKS, in_json


@dataclass(frozen=True, repr=False)
class Verdict:
    """How an implementation did on a case. It is true just if it passed.

    Attributes:
        case: The ``Case``.
        outcome: A word such as "passed", "wrong", "declined" or "timed out".
        reasons: Why it did not pass, in sentences.
        reported: The values in the reply, by key. A list counts as its length.
        wrong: The keys at fault.
        misses: How far returned matrices miss containment, also within the tolerance.
        unknown: The reply's keys that mean nothing in the task.
        listed: The keys for which the reply had a list.

    Example:
        >>> from exactcone import oracle
        >>> found = oracle.judge(lambda rows: {"rank": 1}, [oracle.Case.of([[1, 0], [0, 1]])])
        >>> found.verdicts[0].reasons
        ('rank is 2, but 1 was reported',)
    """

    case: Case
    outcome: Outcome
    reasons: tuple[str, ...] = ()
    reported: Mapping[str, Any] = field(default_factory=dict, hash=False)
    wrong: tuple[str, ...] = ()
    misses: tuple[Miss, ...] = ()
    unknown: tuple[str, ...] = ()
    listed: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether the answer was right."""
        return self.outcome == "passed"

    @property
    def failed(self) -> bool:
        """A case that was declined or skipped has neither passed nor failed."""
        return self.outcome not in ("passed", "declined", "skipped")

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        head = f"{self.case.name} ({self.case.shape}): {self.outcome}"
        return "\n".join([head, *(f"  - {reason}" for reason in self.reasons)])

    def to_json(self) -> Json:
        """The verdict as ``oracle run --json`` lists it.

        Returns:
            A dict in JSON's types.

        Example:
            >>> from exactcone import oracle
            >>> found = oracle.judge(lambda rows: {"rank": 1}, [oracle.Case.of([[1, 0], [0, 1]])])
            >>> found.verdicts[0].to_json()["wrong"]
            ['rank']
        """
        return {
            "name": self.case.name,
            "family": self.case.family,
            "difficulty": self.case.difficulty,
            "outcome": self.outcome,
            "reasons": list(self.reasons),
            "answer": self.case.answer.to_json(),
            "reported": {key: in_json(value) for key, value in self.reported.items()},
            "wrong": list(self.wrong),
            "misses": [
                asdict(miss)
                | {"squared_distance": show(miss.squared_distance), "distance": miss.distance}
                for miss in self.misses
            ],
            "unknown": list(self.unknown),
        }


def compare(case: Case, answer: Any, tolerance: Number, same_set: bool = False) -> Verdict:
    """Raises ``NoAnswer`` if the JSON value ``answer`` cannot be read as one."""
    matrix, truth = TASKS[case.task].homogeneous(exact_rows(case)), vars(case.answer)
    largest = max((count for count in truth.values() if isinstance(count, int)), default=0)
    reply = read_reply(answer, matrix, case.task, largest, same_set)
    listed = [key for key, _ in reply.matrices] + ["facets"] * len(reply.incidences)
    # Keys that are judged only by their misses. Any large cone encloses, so its size still counts.
    measured = {key for key in listed if same_set and key != "cone"}
    # Without a maximum, a reported value is a fault of its own only if no status is reported.
    if truth.get("status") == "optimal" or "status" in reply.values:
        measured = {"value", "point"}
    faults = [
        (key, f"{key} is {_shown(truth[key])}, but {_shown(value)} was reported")
        for key, value in reply.values.items()
        if value != truth[key] and key not in measured
    ]
    faults += [
        (key, f"{key} is {truth[key]}, below the reported lower bound {bound}")
        for key, bound in reply.lower_bounds.items()
        if bound > truth[key]
    ]
    allow = Allowance(tolerance, ROUNDING[case.precision] if tolerance else 0)
    misses = tuple(misses_of(case, reply, [primitive(row) for row in matrix], allow, same_set))
    given = {key: f"; {_shown(reply.values.get(key))} was reported" for key in ("value", "point")}
    faults += [
        (miss.key, f"{miss}{given.get(miss.key, '')}")
        for miss in misses
        if miss.squared_distance > tolerance**2
    ]
    wrong_lists = (incidence_fault(case, each, same_set) for each in reply.incidences)
    faults += [("facets", f"facets: {fault}") for fault in wrong_lists if fault]
    return Verdict(
        case,
        "wrong" if faults else "passed",
        tuple(reason for _, reason in faults),
        reply.values,
        tuple(dict.fromkeys(key for key, _ in faults)),
        misses,
        tuple(reply.unknown),
        tuple(dict.fromkeys(listed)),
    )


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_shown, value))}]"
    if isinstance(value, Fraction):
        return str(float(value)) if are_floats([[value]]) else show(value)
    return json.dumps(value).strip('"')
