"""Running an implementation on a suite."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from math import inf
from numbers import Real
from os import PathLike
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, rational
from exactcone.exact.run import Progress
from exactcone.oracle.cases import Case
from exactcone.oracle.implementations import Implementation, connect
from exactcone.oracle.judgements import Judgement, Standing
from exactcone.oracle.public import described
from exactcone.oracle.replies import NoAnswer
from exactcone.oracle.shrinking import shrink
from exactcone.oracle.suites import Suite, generate, load_suite
from exactcone.oracle.verdicts import Verdict, compare

Cases = Iterable[Case] | str | PathLike[str] | None

TIME_LIMIT = 10.0
SHRINK_TIME = 5.0
# Waiting out every case of an implementation that always hangs would take many minutes.
MOST_TIMEOUTS = 3


@described
def judge(
    implementation: Implementation,
    suite: Cases = None,
    *,
    task: str | None = None,
    time_limit: float = TIME_LIMIT,
    tolerance: Any = 0,
    shrink_time: float = SHRINK_TIME,
    progress: Progress | None = None,
) -> Judgement:
    """Run an implementation on a suite, and compare its answers with the exact ones.

    Returns:
        A ``Judgement``, which is true if the implementation passed.

    Example:
        >>> from exactcone import oracle
        >>> cases = [oracle.Case.of([[1, 2], [3, 4], [-1, -2]])]
        >>> found = oracle.judge(lambda rows: {"pointed": True}, cases)
        >>> found.passed, found.families["custom"].shrunk.case.rows
        (False, ((1.0,), (-1.0,)))
    """
    if not isinstance(time_limit, Real) or not 0 < time_limit < inf:
        raise InputError("the time limit must be a positive number of seconds")
    if not isinstance(shrink_time, Real) or not shrink_time >= 0:
        raise InputError("the time for shrinking must be a number of seconds from 0")
    allowed, cases = _tolerance(tolerance), _cases(suite, task)
    families: dict[str, list[int]] = defaultdict(list)
    for position, case in enumerate(cases):
        families[case.family].append(position)
    verdicts: dict[int, Verdict] = {}
    standings = {}
    with connect(implementation, float(time_limit), cases[0].task) as ask:

        def examine(case: Case) -> Verdict:
            if progress:
                progress("cases", len(verdicts), len(cases))
            try:
                return compare(case, ask(case.rows), allowed)
            except NoAnswer as failure:
                return Verdict(case, failure.outcome, (str(failure),))

        for family, positions in families.items():
            positions.sort(key=lambda position: cases[position].difficulty)
            timeouts = 0
            for i in positions:
                patient = timeouts < MOST_TIMEOUTS
                verdicts[i] = examine(cases[i]) if patient else Verdict(cases[i], "skipped")
                timeouts += verdicts[i].outcome == "timed out"
            standings[family] = _standing([verdicts[i] for i in positions], examine, shrink_time)
    return Judgement(tuple(verdicts[i] for i in range(len(cases))), standings)


def _tolerance(given: Any) -> Number:
    try:
        tolerance = rational(given, shortest=True)
    except InputError as error:
        raise InputError(f"the tolerance: {error}") from None
    if not 0 <= tolerance < 1:
        raise InputError("the tolerance must be at least 0 and below 1")
    return tolerance


def _cases(suite: Cases, task: str | None) -> tuple[Case, ...]:
    if suite is None:
        return generate(task="ranks" if task is None else task).cases
    cases = tuple(load_suite(suite) if isinstance(suite, str | PathLike) else suite)
    if not cases or not all(isinstance(case, Case) for case in cases):
        raise InputError("a suite must hold at least one case; Case.of(matrix) makes one")
    cases = Suite(cases).select(task=task).cases
    require_one_task(cases, "task=")
    return cases


def require_one_task(cases: Iterable[Case], option: str) -> None:
    """Refuse cases of several tasks. ``option`` is how the user can choose one."""
    if len(tasks := dict.fromkeys(case.task for case in cases)) > 1:
        raise InputError(f"the suite holds the tasks {', '.join(tasks)}; choose one with {option}")


def _standing(
    verdicts: list[Verdict], examine: Callable[[Case], Verdict], shrink_time: float
) -> Standing:
    """The verdicts come easiest first."""
    levels = [verdict.case.difficulty for verdict in verdicts if verdict.passed]
    declined = sum(verdict.outcome == "declined" for verdict in verdicts)
    first = next((verdict for verdict in verdicts if verdict.failed), None)
    if first is None:
        safe = max(levels, default=None)
        return Standing(len(verdicts), len(levels), safe, None, None, None, declined)
    breaks_at = first.case.difficulty
    safe = max((level for level in levels if level < breaks_at), default=None)
    small = shrink(first, examine, shrink_time)
    shrunk = None if small is first else small
    return Standing(len(verdicts), len(levels), safe, breaks_at, first, shrunk, declined)
