"""What all results share. Each is read from a certificate that the checker has accepted."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from fractions import Fraction
from os import PathLike
from typing import Any, Self

from exactcone.checker.core.reading import rationals
from exactcone.documents.blocks import Block, Bullets, Heading
from exactcone.documents.messages import Reworded
from exactcone.documents.terminal import as_text
from exactcone.exact.evidence import Certified, Json, in_pieces
from exactcone.exact.numbers import show
from exactcone.formats.output import write_atomically
from exactcone.results.parts import HoldsTables

Fractions = tuple[Fraction, ...]
# Marks the fields that the JSON output leaves out.
UNLISTED = {"listed": False}


def fractions(texts: list[str]) -> Fractions:
    return tuple(map(Fraction, rationals(texts)))


def fraction_rows(rows: Iterable[list[str]]) -> tuple[Fractions, ...]:
    return tuple(map(fractions, rows))


def plain(value: Any) -> Any:
    """The value in JSON's types: rationals as strings, and ``from_`` as ``from``."""
    if isinstance(value, Fraction):
        return show(value)
    if isinstance(value, Reworded):
        return value.original
    if isinstance(value, str):
        return str(value)
    if isinstance(value, tuple | list):
        return [plain(each) for each in value]
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if hasattr(value, "_as_text_"):
        return str(value)
    if is_dataclass(value):
        listed = (f.name for f in fields(value) if f.metadata != UNLISTED)
        return {name.rstrip("_"): plain(getattr(value, name)) for name in listed}
    return value


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(HoldsTables):
    """What every result has. A result is frozen, holds fractions, and prints as the command does.

    Attributes:
        certificate: The proof, as a JSON value. The checker has accepted it.
        warnings: What to know before relying on the result, such as how its table was read.
        timed_out: Whether the time limit left a gap between what was found and what is proven.

    Example:
        >>> import exactcone
        >>> found = exactcone.ranks([[1, 0], [0, 1]])
        >>> isinstance(found, exactcone.Result), found.certificate["kind"], found.warnings
        (True, 'ranks', ())
    """

    certificate: Json = field(compare=False, metadata=UNLISTED)
    warnings: tuple[str, ...] = ()
    timed_out: bool = False
    # What the checker proved when the certificate was made. A program can change the certificate
    # afterwards, so only the command relies on this, and ``check`` and ``report`` verify again.
    _statements: tuple[str, ...] = field(default=(), compare=False, metadata=UNLISTED)

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.certificate, Certified):
            object.__setattr__(self, "_statements", self.certificate.statements)
            object.__setattr__(self, "certificate", dict(self.certificate))

    @classmethod
    def of(cls, certificate: Json, **extra: Any) -> Result:
        """Internal, since it does not check the certificate. Use ``exactcone.load``."""
        raise NotImplementedError

    def _reworded(self, reword: Callable[[str], str]) -> Self:
        """The same result, with ``reword`` applied to its warnings and its input's alerts."""
        changes: dict[str, Any] = {"warnings": tuple(map(reword, self.warnings))}
        if reading := getattr(self, "input", None):
            changes["input"] = replace(reading, alerts=tuple(map(reword, reading.alerts)))
        if designs := getattr(self, "designs", None):
            changes["designs"] = tuple(each._reworded(reword) for each in designs)
        return replace(self, **changes)

    def _blocks(self) -> list[Block]:
        raise NotImplementedError

    def _with_warnings(self) -> list[Block]:
        extra: list[Block] = [Heading("Warnings"), Bullets(self.warnings)]
        return self._blocks() + (extra if self.warnings else [])

    def to_json(self) -> Json:
        """What the command prints with ``--json``.

        Returns:
            A dict of the attributes, in JSON's types. Fractions are strings.

        Example:
            >>> import exactcone
            >>> exactcone.ranks([["1/2", 0]]).to_json()["subset"]["vectors"]
            [['1/2', '0']]
        """
        listed: Json = plain(self)
        shared = {key: listed.pop(key) for key in ("warnings", "timed_out")}
        return listed | shared

    def save(self, path: str | PathLike[str]) -> None:
        """Write the certificate to a file, whole or not at all. ``exactcone.load`` reads it.

        Parameters:
            path: The file, or "-" to print it.

        Example:
            >>> import exactcone
            >>> exactcone.ranks([[1, 0], [0, 1]]).save("ranks.json")
            >>> exactcone.load("ranks.json").rank
            2
        """
        write_atomically(path, in_pieces(self.certificate))

    def __repr__(self) -> str:
        return as_text(self._with_warnings())

    def _repr_html_(self) -> str:
        from exactcone.documents.html import fragment

        return fragment(self._with_warnings())


def body(result: Result) -> list[Block]:
    """The result as blocks, without its warnings."""
    return result._blocks()
