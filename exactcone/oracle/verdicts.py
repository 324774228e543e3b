"""The verdict on one reply: its numbers compared, and its matrices verified exactly."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Number, show
from exactcone.exact.vectors import primitive
from exactcone.oracle.cases import Case, exact_rows
from exactcone.oracle.demands import Miss, incidence_fault, misses_of
from exactcone.oracle.replies import Outcome, read_reply
from exactcone.oracle.tasks import TASKS


@dataclass(frozen=True, repr=False)
class Verdict:
    """How an implementation did on a case. It is true just if it passed.

    Attributes:
        case: The ``Case``.
        outcome: A word such as "passed", "wrong", "declined" or "timed out".
        reasons: Why it did not pass, in sentences.
        reported: The numbers in the reply, by key.
        wrong: The keys at fault.
        misses: How far returned matrices miss containment, also within the tolerance.
        unknown: The reply's keys that mean nothing in the task.

    Example:
        >>> from exactcone import oracle
        >>> found = oracle.judge(lambda rows: {"rank": 1}, [oracle.Case.of([[1, 0], [0, 1]])])
        >>> found.verdicts[0].reasons
        ('rank is 2, but 1 was reported',)
    """

    case: Case
    outcome: Outcome
    reasons: tuple[str, ...] = ()
    reported: Mapping[str, int] = field(default_factory=dict, hash=False)
    wrong: tuple[str, ...] = ()
    misses: tuple[Miss, ...] = ()
    unknown: tuple[str, ...] = ()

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
            "answer": asdict(self.case.answer),
            "reported": dict(self.reported),
            "wrong": list(self.wrong),
            "misses": [
                asdict(miss)
                | {"squared_distance": show(miss.squared_distance), "distance": miss.distance}
                for miss in self.misses
            ],
            "unknown": list(self.unknown),
        }


def compare(case: Case, answer: Any, tolerance: Number) -> Verdict:
    """Raises ``NoAnswer`` if the JSON value ``answer`` cannot be read as one."""
    matrix, truth = TASKS[case.task].homogeneous(exact_rows(case)), asdict(case.answer)
    reply = read_reply(answer, matrix, case.task, max(truth.values()))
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
    misses = tuple(
        miss for key, vectors in reply.matrices for miss in misses_of(case, key, vectors, rows)
    )
    faults += [(miss.key, str(miss)) for miss in misses if miss.squared_distance > tolerance**2]
    wrong_lists = (incidence_fault(case, listed) for listed in reply.incidences)
    faults += [("facets", f"facets: {fault}") for fault in wrong_lists if fault]
    return Verdict(
        case,
        "wrong" if faults else "passed",
        tuple(reason for _, reason in faults),
        reply.values,
        tuple(dict.fromkeys(key for key, _ in faults)),
        misses,
        tuple(reply.unknown),
    )
