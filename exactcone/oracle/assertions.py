"""Assertions for the test suite of an implementation."""

from collections.abc import Iterable
from typing import Any

from exactcone.oracle.cases import Case
from exactcone.oracle.implementations import Implementation
from exactcone.oracle.judgements import account
from exactcone.oracle.judging import SHRINK_TIME, TIME_LIMIT, Cases, judge
from exactcone.oracle.public import described


@described
def assert_passes(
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
) -> None:
    """Raise AssertionError, with the whole report, unless ``judge`` finds that the suite passes.

    Example:
        >>> from exactcone import oracle
        >>> oracle.assert_passes(lambda rows: {"rank": 2}, [oracle.Case.of([[1, 0], [0, 1]])])
    """
    __tracebackhide__ = True
    judgement = judge(
        implementation,
        suite,
        task=task,
        families=families,
        precision=precision,
        dimension=dimension,
        same_set=same_set,
        time_limit=time_limit,
        tolerance=tolerance,
        shrink_time=shrink_time,
    )
    if not judgement:
        raise AssertionError(repr(judgement))


@described
def assert_correct(
    implementation: Implementation,
    matrix: Any,
    *,
    task: str | None = None,
    precision: int | None = None,
    same_set: bool = False,
    time_limit: float = TIME_LIMIT,
    tolerance: Any = 0,
    shrink_time: float = SHRINK_TIME,
) -> None:
    """Raise AssertionError unless the answer for one case, or one matrix of doubles, is right.

    Example:
        >>> from exactcone import oracle
        >>> rows = [[1, 0], [1, 1], [0, 1]]
        >>> oracle.assert_correct(lambda rows: {"rank": 2, "subset": [0, 2]}, rows)
    """
    __tracebackhide__ = True
    case = matrix if isinstance(matrix, Case) else Case.of(matrix, task=task or "ranks")
    judgement = judge(
        implementation,
        [case],
        task=task,
        precision=precision,
        same_set=same_set,
        time_limit=time_limit,
        tolerance=tolerance,
        shrink_time=shrink_time,
    )
    if not judgement:
        shrunk = judgement.families[case.family].shrunk
        raise AssertionError(account(judgement.verdicts[0], shrunk).lstrip())
