"""Promises that hold only because they never apply."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from exactcone.documents.blocks import (
    Bullets,
    Section,
)
from exactcone.results.claims.audited import Audited
from exactcone.results.metrics import VACUOUS


def read_claim(claim: list[str], evidence: Any, audited: Audited) -> tuple[str, ...]:
    return tuple(claim)


def tell(reasons: tuple[str, ...], audited: Audited) -> Iterator[Section]:
    yield Section("properties", "Other properties", [Bullets([VACUOUS[each] for each in reasons])])
