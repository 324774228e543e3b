"""The help on the parameters that the oracle's functions share."""

from collections.abc import Callable
from typing import Any, TypeVar

from exactcone.documents.docstrings import describe_parameters

F = TypeVar("F", bound=Callable[..., Any])

SHARED = {
    "implementation": 'A function of the rows, a "module:function", or a program as a list of '
    "arguments. It answers with a dict of some of the task's keys.",
    "suite": "Some cases, or the path of a suite. By default, those that ``generate`` gives.",
    "matrix": "Nested lists, an array, a sympy matrix or a Case.",
    "task": 'What is asked about the rows: "ranks", "facets", "vertices" or "redundant".',
    "time_limit": "Seconds for each case.",
    "tolerance": "By how much a returned matrix may miss containment.",
    "shrink_time": "Seconds to spend on a smaller case, for each family that fails.",
    "families": "The names of some families. By default, all.",
    "progress": "A function to call with a stage's name, the work done, and its total or None.",
}


def described(function: F) -> F:
    describe_parameters(function, SHARED)
    return function
