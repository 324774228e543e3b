"""What a reproduction reports."""

from collections.abc import Iterable
from typing import NamedTuple

from exactcone.exact.numbers import Number


class Finding(NamedTuple):
    """A published value beside the computed one. ``note`` says what else was found."""

    source: str
    subject: str
    published: str
    computed: str
    note: str | None = None

    @property
    def agrees(self) -> bool:
        return self.published == self.computed


class Erratum(NamedTuple):
    """``demonstrated`` says whether the ``computation`` bears out the ``correction``."""

    source: str
    published: str
    correction: str
    computation: str
    demonstrated: bool


def commas(values: Iterable[Number | str]) -> str:
    return ", ".join(map(str, values))


def rows_text(rows: Iterable[Iterable[Number]]) -> str:
    return "; ".join(" ".join(map(str, row)) for row in rows)


def yes_or_no(fact: bool) -> str:
    return "yes" if fact else "no"
