"""A command's flags, as the table of options gives them, and the call that they stand for."""

import argparse
from collections.abc import Callable, Mapping
from functools import partial
from inspect import signature, unwrap
from typing import Any, TypeVar

from exactcone.api.option_table import SECTIONS, Entry, entries_of

R = TypeVar("R")


def flags_of(command: str) -> Callable[[argparse.ArgumentParser], None]:
    """The function that gives a parser the flags of this command."""
    return partial(add_flags, entries_of(command))


def add_flags(entries: Mapping[str, Entry], parser: argparse.ArgumentParser) -> None:
    """Each value is parsed under its keyword, and ``entries`` goes with the parsed arguments."""
    parser.set_defaults(entries=entries)
    groups: dict[str, argparse._ActionsContainer] = {}
    for title, keys in SECTIONS.items():
        groups |= dict.fromkeys(keys, parser.add_argument_group(title))
    for key, entry in entries.items():
        if entry.positional:
            count = "+" if entry.repeatable else None
            parser.add_argument(key, nargs=count, metavar=entry.metavar, help=_help(entry))
        elif flags := entry.flags_for(key):
            groups.get(key, parser).add_argument(
                *flags, dest=key, default=entry.default, help=_help(entry), **_value(entry)
            )


def _value(entry: Entry) -> dict[str, Any]:
    """How argparse is to read a flag's value."""
    if entry.type is bool:
        return {"action": "store_false" if entry.default else "store_true"}
    return {
        "action": "append" if entry.repeatable else "store",
        "type": entry.type,
        "choices": list(entry.choices) or None,
        "metavar": entry.metavar,
    }


def _help(entry: Entry) -> str:
    text = entry.meaning()
    if entry.default is not None and entry.type is not bool:
        text += f" (default: {entry.default})"
    if entry.positional:
        text += "; - for standard input"
    elif entry.repeatable:
        text += "; repeatable"
    elif entry.file == "output table":
        text += ": .csv or .xlsx; - prints CSV"
    return text.replace("%", "%%")


def files(arguments: argparse.Namespace, kind: str) -> list[str]:
    """The named files of a kind, such as "input". "output" covers every kind of output."""
    found: list[str] = []
    for key, entry in arguments.entries.items():
        given = getattr(arguments, key, None)
        if given is not None and entry.file and entry.file.startswith(kind):
            found += given if entry.repeatable else [given]
    return found


def call(function: Callable[..., R], arguments: argparse.Namespace, **more: Any) -> R:
    """Call a public function with those of the parsed arguments that it takes."""
    given = vars(arguments) | more
    keys = [key for key in signature(function).parameters if given.get(key) is not None]
    # The wrapper would word the messages for Python.
    result: R = unwrap(function)(**{key: given[key] for key in keys})
    return result
