"""Errors and warnings that hold the options they name as data.

The command calls an option ``--missing drop``, and Python calls it ``missing="drop"``. A message
reads as the command's wording, and keeps its parts so that it can be worded for Python when it is
shown there.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from string import Formatter
from typing import NamedTuple, Self

from exactcone.exact.errors import InputError


class Option(NamedTuple):
    """A flag without its dashes, and its value as it would be typed in a shell, if one is meant."""

    flag: str
    value: str | None = None

    def __str__(self) -> str:
        if self.value is None:
            return f"--{self.flag}"
        # After a space, a value that begins with a dash reads as a flag, unless it is a number.
        typed = self.value.strip("'")
        is_like_flag = typed.startswith("-") and not typed[1:].replace(".", "", 1).isdecimal()
        return f"--{self.flag}{'=' if is_like_flag else ' '}{self.value}"


Part = str | Option


class Message(str):
    """Text from a template as ``str.format`` takes it, in which ``{--flag value}`` is an option.

    A value that is an ``Option``, a ``Message`` or an error that holds one keeps its options. Any
    other value is only text, whatever it looks like.

    >>> message = Message("{!r} has gaps; use {--missing drop}", "--by")
    >>> message
    "'--by' has gaps; use --missing drop"
    >>> message.parts
    ("'--by' has gaps; use ", Option(flag='missing', value='drop'))
    """

    parts: tuple[Part, ...]

    def __new__(cls, template: str, /, *values: object, **named: object) -> Self:
        return cls.of_parts(_filled(template, iter(values), named))

    @classmethod
    def of_parts(cls, parts: Iterable[Part]) -> Self:
        """The message of these texts and options, one after the other."""
        merged: list[Part] = []
        for part in filter(None, parts):
            if isinstance(part, str) and merged and isinstance(merged[-1], str):
                merged[-1] += part
            else:
                merged.append(part)
        message = str.__new__(cls, "".join(map(str, merged)))
        message.parts = tuple(merged)
        return message

    def __add__(self, other: str) -> Self:
        return self.of_parts([*self.parts, *parts_of(other)])

    def __radd__(self, other: str) -> Self:
        return self.of_parts([*parts_of(other), *self.parts])

    def __reduce__(self) -> tuple[object, ...]:
        return self.of_parts, (self.parts,)


def refusal(template: str, /, *values: object, **named: object) -> InputError:
    """The error for bad input whose message is ``Message(template, ...)``."""
    return InputError(Message(template, *values, **named))


def join_messages(separator: str, values: Iterable[object]) -> Message:
    """Like ``separator.join``, but the options in the values are kept.

    >>> join_messages(" or ", [Option("by"), Option("period")])
    '--by or --period'
    """
    parts = [part for value in values for part in (separator, *parts_of(value))]
    return Message.of_parts(parts[1:])


def parts_of(value: object) -> tuple[Part, ...]:
    """The texts and options in a message, in an error, or in any other value."""
    if isinstance(value, Exception) and len(value.args) == 1 and isinstance(value.args[0], Message):
        return value.args[0].parts
    if isinstance(value, Message):
        return value.parts
    return (value,) if isinstance(value, Option) else (str(value),)


def _filled(template: str, values: Iterator[object], named: dict[str, object]) -> Iterator[Part]:
    formatter = Formatter()
    for text, field, specification, conversion in formatter.parse(template):
        yield text
        if field is None:
            continue
        if field.startswith("--"):
            yield Option(*field.removeprefix("--").split(" ", 1))
            continue
        value = named[field] if field else next(values)
        if specification or conversion:
            yield format(formatter.convert_field(value, conversion), specification or "")
        else:
            yield from parts_of(value)
