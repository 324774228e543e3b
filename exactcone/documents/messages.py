"""Errors and warnings that hold the options they name as data.

The command calls an option ``--missing drop``, and Python calls it ``missing="drop"``. A message
reads as the command's wording, and keeps its parts so that it can be worded for Python when it is
shown there.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple, Self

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
    other value is only text, whatever it looks like. An option whose own value comes from the
    user, or holds ":" or "!", is passed as an ``Option``.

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

    @classmethod
    def from_json(cls, parts: Iterable[Any]) -> Self:
        """The message whose parts a certificate records."""
        return cls.of_parts(each if isinstance(each, str) else Option(**each) for each in parts)

    @property
    def options(self) -> list[Option]:
        """The options that it names."""
        return [part for part in self.parts if isinstance(part, Option)]

    def as_json(self) -> list[Any]:
        """Its parts as a certificate records them."""
        return [each._asdict() if isinstance(each, Option) else each for each in self.parts]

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


class Reworded(str):
    """A message as Python words it. The JSON of a result gives its ``original``."""

    original: str


def for_python(message: object, spellings: Mapping[str, str]) -> str:
    """The text of a message or an error, with keywords in place of its flags.

    ``spellings`` has for each flag its keyword, such as "by=", or else all that Python writes for
    it, such as "repair=False". A flag that it lacks stays as it is.

    >>> for_python(Message("give {--by year} {--id}"), {"by": "by=", "id": "id="})
    'give by="year", id='
    """
    pieces = _with_runs(parts_of(message))
    if all(isinstance(piece, str) for piece in pieces):
        return str(message)
    words = []
    for piece, following in zip(pieces, [*pieces[1:], ""], strict=True):
        if isinstance(piece, str):
            words.append(piece)
        else:
            arguments = _arguments(piece, spellings)
            words.append(arguments.removesuffix("=") if _makes_place(following) else arguments)
    reworded = Reworded("".join(words))
    reworded.original = str(message)
    return reworded


def _with_runs(parts: Iterable[Part]) -> list[str | list[Option]]:
    """The parts, with each run of options that only spaces divide gathered in a list."""
    pieces: list[str | list[Option]] = []
    for part in parts:
        match part, pieces[-2:]:
            case Option(), [list() as run, " "]:
                pieces[-2:] = [[*run, part]]
            case _:
                pieces.append([part] if isinstance(part, Option) else part)
    return pieces


def _makes_place(following: object) -> bool:
    """Whether the option before this text is where a fault lies, as in "--formula 2: no name"."""
    starts = (":", ", line", ", character", *(f" {digit}" for digit in range(10)))
    return isinstance(following, str) and following.startswith(starts)


def _arguments(options: list[Option], spellings: Mapping[str, str]) -> str:
    """Options as the arguments of a call. The values of a repeated one make a list."""
    arguments: list[str] = []
    for flag, repeated in groupby(options, key=lambda option: option.flag):
        if flag not in spellings:
            arguments += map(str, repeated)
            continue
        values = [_literal(option.value) for option in repeated]
        value = values[0] if len(values) == 1 else f"[{', '.join(values)}]"
        arguments.append(spellings[flag] + value)
    return ", ".join(arguments)


def _literal(value: str | None) -> str:
    """A flag's value in Python, where every keyword takes the text that its flag does."""
    if not value:
        return ""
    if value[0] not in "'\"":
        return " or ".join(f'"{word}"' for word in value.split(" or "))
    return value if '"' in value or "\\" in value else f'"{value[1:-1]}"'


def _filled(template: str, values: Iterator[object], named: dict[str, object]) -> Iterator[Part]:
    # Imported here, since ``check`` loads this file and seldom makes a message.
    from string import Formatter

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
