"""What ``help()`` and a notebook show of a function: a description of each parameter."""

import inspect
import re
from collections.abc import Mapping
from textwrap import fill
from typing import Any

_WIDTH = 92
_SECTION = re.compile(r"^Parameters:\n((?:    .*\n)+)\n", re.M)
_ENTRY = re.compile(r"^    (\w+): .*\n(?:        .*\n)*", re.M)


def describe_parameters(described: Any, shared: Mapping[str, str]) -> None:
    """List every parameter of a function or a class in its docstring, in the signature's order.

    The docstring's own ``Parameters:`` section describes some, and ``shared`` the others.
    """
    text = inspect.cleandoc(described.__doc__ or "") + "\n"
    own = {
        entry[1]: entry[0] for lines in _SECTION.findall(text) for entry in _ENTRY.finditer(lines)
    }
    entries = [
        own.get(name) or _entry(name, shared[name])
        for name in inspect.signature(described).parameters
        if name in own or name in shared
    ]
    summary, *rest = re.split("^(?=Returns:|Example:)", _SECTION.sub("", text), flags=re.M)
    described.__doc__ = "".join([summary, "Parameters:\n", *entries, "\n", *rest])


def _entry(name: str, description: str) -> str:
    text = f"{name}: {description}"
    return fill(text, _WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 8) + "\n"
