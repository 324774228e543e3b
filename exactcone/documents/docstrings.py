"""What ``help()`` and a notebook show of a function: all its keywords, each with a description."""

import inspect
import re
from collections.abc import Callable, Collection, Mapping
from inspect import Parameter
from textwrap import fill
from typing import Any, get_args

_WIDTH = 92
_SECTION = re.compile(r"^Parameters:\n((?:    .*\n)+)\n", re.M)
_ENTRY = re.compile(r"^    (\w+): .*\n(?:        .*\n)*", re.M)


def spell_out_options(
    function: Callable[..., Any], defaults: Mapping[str, Any], refused: Collection[str] = ()
) -> None:
    """In the signature, put the keys of ``**options: Unpack[…]`` in its place.

    Type checkers read the source, and see no change. A key's default is None, or in ``defaults``.
    """
    signature = inspect.signature(function)
    *named, last = signature.parameters.values()
    if last.kind is not Parameter.VAR_KEYWORD:
        return
    unpacked = last.annotation
    if isinstance(unpacked, str):
        unpacked = eval(unpacked, inspect.unwrap(function).__globals__)
    (options,) = get_args(unpacked)
    keywords = [
        Parameter(
            name,
            Parameter.KEYWORD_ONLY,
            default=defaults.get(name),
            annotation=getattr(annotation, "__forward_arg__", annotation),
        )
        for name, annotation in options.__annotations__.items()
        if name not in refused
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*named, *keywords])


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
