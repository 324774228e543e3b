"""Numbers as a certificate writes them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from exactcone.exact.numbers import Number, show_all

Json = dict[str, Any]


class Draft(NamedTuple):
    """The parts of a certificate that the checker has yet to see."""

    kind: str
    problem: Json
    claims: Json
    evidence: Json


def sparse(entries: Mapping[int, Number]) -> dict[str, str]:
    return dict(zip(map(str, entries), show_all(list(entries.values())), strict=True))


def table(rows: Iterable[Sequence[Number]]) -> list[list[str]]:
    return [show_all(row) for row in rows]
