"""Messages as Python programs get them, with keywords in place of flags.

Messages are written once, for the command, and certificates record them so. They are reworded only
as they leave a public function.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from itertools import groupby
from typing import Any, ParamSpec, TypeVar, cast

from exactcone.documents.messages import Reworded
from exactcone.exact.errors import CertificateError, InputError, TimeLimitError

P = ParamSpec("P")
R = TypeVar("R")

_AMOUNT = r"[0-9][0-9.e/+-]*(?<![./])%?"
_WITH_NAME = r"[^\s;]+=[^\s;]*(?<![,.:])"
_ANY_WORD = r"[^\s;]+(?<!,)"
# Each flag that is a keyword too, and the words after it that are its value even without quotes.
_FLAGS = {
    "by": "file",
    "domain": "hull|convex|finite|moves|ball",
    "explain": _AMOUNT,
    "formula": "TEXT",
    "formulas": "FILE",
    "header": f"{_AMOUNT}|none",
    # Elsewhere, a word after --id belongs to the sentence.
    "id": _ANY_WORD + "(?= makes a metric)",
    "long": r"[^\s;]+," + _ANY_WORD,
    "method": "auto or exact|auto|exact|paper",
    "missing": "error|drop|pairwise",
    "missing-value": _ANY_WORD,
    "objective": "improvement|optimality|both|formula|monotonicity",
    "period": "file",
    "rounding": f"{_WITH_NAME}|{_AMOUNT}",
    "tolerance": f"{_WITH_NAME}|{_AMOUNT}",
    "vary": f"{_AMOUNT}|any",
    "where": _WITH_NAME,
} | dict.fromkeys(
    (
        "columns", "decimal", "delimiter", "effort", "encoding", "input", "lower-is-better",
        "max-simplices", "min-shared", "restriction", "rows", "score", "score-column", "select",
        "sheet", "task", "time-limit",
    ),
    "(?!)",
)  # fmt: skip
# The flags that take no value, and what Python has for each.
_SWITCHES = {
    "--all": "design_all()",
    "--leave-one-out": "leave_one_out=True",
    "--no-repair": "repair=False",
    "--no-work-limit (in Python, work_limit=False)": "work_limit=False",
    "--tradeoff": "tradeoff()",
}
# Text as Python or a shell quotes it. An apostrophe in a word opens nothing.
_QUOTED = r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")+"""
_END = r"(?![\w-]|\.\w)"
_FLAG = "|".join(
    rf"--{flag}{_END}(?:[ =](?:{_QUOTED}|(?:{value})(?!\w)))?" for flag, value in _FLAGS.items()
)
_SWITCH = "|".join(re.escape(switch) + _END for switch in _SWITCHES)

_KEEPS_FLAGS = ContextVar("keeps_flags", default=False)


def in_keywords(message: str, verbatim: Iterable[str] = ()) -> str:
    """The message for Python. Users' text, which is in quotes or among ``verbatim``, stays.

    >>> in_keywords("column '--by' has gaps; use --missing drop, or --columns")
    'column \\'--by\\' has gaps; use missing="drop", or columns='
    """
    if "--" not in message or isinstance(message, Reworded):
        return message
    kept = [*map(re.escape, sorted(verbatim, key=len, reverse=True)), _QUOTED]
    flags = rf"(?P<switch>{_SWITCH})|(?P<flags>(?:{_FLAG})(?: (?:{_FLAG}))*)"

    def replacement(found: re.Match[str]) -> str:
        if found["flags"]:
            each_flag = re.compile(_FLAG).finditer(message, found.start())
            keywords = _keywords([each[0] for each in each_flag if each.start() < found.end()])
            # A flag can be the place of a fault: "--formula 2: ..."
            is_place = re.match(" [0-9]|:|, (line|character)", message[found.end() :])
            return keywords.removesuffix("=") if is_place else keywords
        return _SWITCHES[found["switch"]] if found["switch"] else found[0]

    reworded = Reworded(re.sub(rf"{'|'.join(kept)}|(?<![^\s(])(?:{flags})", replacement, message))
    reworded.original = message
    return reworded


def _keywords(flags: list[str]) -> str:
    """Flags in a row, as the arguments of a call. A repeated flag becomes a list."""
    arguments = []
    parsed = ([*re.split("[ =]", flag[2:], maxsplit=1), ""] for flag in flags)
    for flag, group in groupby(parsed, key=lambda words: words[0]):
        keyword = "missing_values" if flag == "missing-value" else flag.replace("-", "_")
        values = [_literal(words[1]) for words in group]
        value = values[0] if len(values) == 1 else f"[{', '.join(values)}]"
        arguments.append(f"{keyword}={value}")
    return ", ".join(arguments)


def _literal(value: str) -> str:
    """A flag's value in Python. Every keyword takes the text that its flag does."""
    if value in ("", "FILE", "TEXT"):
        return ""
    if value[0] not in "'\"":
        return " or ".join(f'"{word}"' for word in value.split(" or "))
    return value if '"' in value or "\\" in value else f'"{value[1:-1]}"'


@contextmanager
def keeping_flags() -> Iterator[None]:
    """Reword nothing meanwhile: for the command, and for one public function within another."""
    token = _KEEPS_FLAGS.set(True)
    try:
        yield
    finally:
        _KEEPS_FLAGS.reset(token)


def naming_keywords(function: Callable[P, R]) -> Callable[P, R]:
    """Reword the function's errors, and the warnings of its result."""

    @wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> R:
        if _KEEPS_FLAGS.get():
            return function(*arguments, **keywords)
        given = [*arguments, *keywords.values()]
        try:
            with keeping_flags():
                result: Any = function(*arguments, **keywords)
        except (InputError, CertificateError, TimeLimitError) as error:
            error.args = (in_keywords(error.args[0], _file_names(given)),)
            raise
        if hasattr(result, "_reworded"):
            result = result._reworded(lambda text: in_keywords(text, _file_names([*given, result])))
        return cast(R, result)

    return call


def _file_names(values: Iterable[Any]) -> Iterator[str]:
    """Those that could be taken for a flag or a quotation, since messages do not quote them.

    A value such as a ``Hull`` or a result tells its ``_files``.
    """
    for value in values:
        if isinstance(value, str | os.PathLike):
            path = os.fsdecode(value)
            if re.search(r"--[a-z]|['\"].*\.", path):
                yield from filter(None, (path, os.path.basename(path)))
        elif isinstance(value, list | tuple):
            yield from _file_names(each for each in value if isinstance(each, str | os.PathLike))
        elif hasattr(type(value), "_files"):
            yield from _file_names([value._files()])
