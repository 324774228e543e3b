"""Running an implementation on a suite."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from inspect import unwrap
from math import inf
from numbers import Real
from os import PathLike
from typing import Any

from exactcone.documents.messages import refusal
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
    families: Iterable[str] | None = None,
    precision: int | None = None,
    dimension: int | None = None,
    same_set: bool = False,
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
    allowed = _tolerance(tolerance)
    cases = chosen_cases(suite, task, families, precision, dimension).cases
    if len(tasks := dict.fromkeys(case.task for case in cases)) > 1:
        raise refusal("the suite holds the tasks {}; choose one with {--task}", ", ".join(tasks))
    # Code that is tested in only one dimension may handle no other.
    dimensions = {case.dimension for case in cases}
    keeps_dimension = dimension is not None or len(dimensions) == 1 < len(cases)
    by_family: dict[str, list[int]] = defaultdict(list)
    for position, case in enumerate(cases):
        by_family[case.family].append(position)
    verdicts: dict[int, Verdict] = {}
    standings = {}
    with connect(implementation, float(time_limit), cases[0].task) as ask:

        def examine(case: Case) -> Verdict:
            if progress:
                progress("cases", len(verdicts), len(cases))
            try:
                return compare(case, ask(case.rows), allowed, same_set)
            except NoAnswer as failure:
                return Verdict(case, failure.outcome, (str(failure),))

        shrunk = partial(shrink, examine, shrink_time, keeps_dimension)
        for family, positions in by_family.items():
            positions.sort(key=lambda position: cases[position].difficulty)
            timeouts = 0
            for i in positions:
                patient = timeouts < MOST_TIMEOUTS
                verdicts[i] = examine(cases[i]) if patient else Verdict(cases[i], "skipped")
                timeouts += verdicts[i].outcome == "timed out"
            standings[family] = _standing([verdicts[i] for i in positions], shrunk)
    return Judgement(tuple(verdicts[i] for i in range(len(cases))), standings)


def _tolerance(given: Any) -> Number:
    try:
        tolerance = rational(given, shortest=True)
    except InputError as error:
        raise InputError(f"the tolerance: {error}") from None
    if not 0 <= tolerance < 1:
        raise InputError("the tolerance must be at least 0 and below 1")
    return tolerance


def chosen_cases(
    suite: Cases,
    task: str | None,
    families: Iterable[str] | None,
    precision: int | None,
    dimension: int | None,
) -> Suite:
    """Those of the suite that fit, or without a suite, those that are generated to fit."""
    if suite is None:
        task, precision = "ranks" if task is None else task, 64 if precision is None else precision
        choose = partial(unwrap(generate), 0)
    else:
        cases = tuple(load_suite(suite) if isinstance(suite, str | PathLike) else suite)
        if not cases or not all(isinstance(case, Case) for case in cases):
            raise InputError("a suite must hold at least one case; Case.of(matrix) makes one")
        choose = partial(unwrap(Suite.select), Suite(cases))
    chosen: Suite = choose(families, task=task, precision=precision, dimension=dimension)
    return chosen


def _standing(verdicts: list[Verdict], shrunk: Callable[[Verdict, bool], Verdict]) -> Standing:
    """The verdicts come easiest first."""
    levels = [verdict.case.difficulty for verdict in verdicts if verdict.passed]
    declined = sum(verdict.outcome == "declined" for verdict in verdicts)
    first = next((verdict for verdict in verdicts if verdict.failed), None)
    if first is None:
        safe = max(levels, default=None)
        return Standing(len(verdicts), len(levels), safe, None, None, None, declined)
    breaks_at = first.case.difficulty
    safe = max((level for level in levels if level < breaks_at), default=None)
    small = shrunk(first, safe is not None)
    smaller = None if small is first else small
    return Standing(len(verdicts), len(levels), safe, breaks_at, first, smaller, declined)
