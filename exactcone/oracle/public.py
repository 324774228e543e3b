"""What the oracle's public functions share: their help, and errors that name keywords."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from exactcone.documents.docstrings import describe_parameters
from exactcone.documents.messages import for_python
from exactcone.exact.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])

# The options of the command and of the functions, in phrases that suit the help of both.
OPTIONS = {
    "task": "what is asked about the rows: ranks, facets, vertices, redundant, membership or lp",
    "families": "the names of some families, or all. By default, those of the suite, or else the "
    "task's default ones",
    "precision": "with 32, entries are exactly float32, and answers may be rounded to that",
    "dimension": "only cases in a space of this dimension",
    "same_set": "let a list have repeated, triangulated or redundant rows, if it describes the set",
    "tolerance": "by how much returned vectors may miss, as an angle and as a share of the set",
    "time_limit": "the seconds for each case",
    "shrink_time": "the seconds to spend on a smaller case, for each family that fails",
}
_SHARED = {key: f"{phrase[0].upper()}{phrase[1:]}." for key, phrase in OPTIONS.items()} | {
    "implementation": 'A function of the rows, a "module:function", or a program as a list of '
    "arguments. It answers with a dict of some of the task's keys.",
    "suite": "Some cases, or the path of a suite. By default, those that ``generate`` gives.",
    "matrix": "Nested lists, an array, a sympy matrix or a Case.",
    "progress": "A function to call with a stage's name, the work done, and its total or None.",
}
_SPELLINGS = {key.replace("_", "-"): f"{key}=" for key in OPTIONS} | {"same-set": "same_set=True"}


def in_python(message: object) -> str:
    return for_python(message, _SPELLINGS)


def described(function: F) -> F:
    """Complete the function's help, and word its errors for Python. The command unwraps it."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        __tracebackhide__ = True
        try:
            return function(*arguments, **keywords)
        except InputError as error:
            error.args = (in_python(error),)
            raise

    describe_parameters(call, _SHARED)
    return cast(F, call)
