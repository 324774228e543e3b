"""Promises that hold only because they never apply."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from exactcone.documents.blocks import (
    Bullets,
    Paragraph,
    Section,
)
from exactcone.results.claims.audited import Audited
from exactcone.results.metrics import UNEXAMINED, VACUOUS


def read_claim(claim: list[str], evidence: Any, audited: Audited) -> tuple[str, ...]:
    return tuple(claim)


def tell(reasons: tuple[str, ...], audited: Audited) -> Iterator[Section]:
    promises = [audited.values[key] for key in ("improvement", "optimality")]
    held = [promise for promise in promises if promise and promise.verdict == "holds"]
    notes = [VACUOUS[each] for each in reasons]
    # Only on a complete table, and from version 2, does the checker confirm that none is left out.
    scored = audited.scored
    examined = audited.version > 1 and scored.kind.compares_rows and not scored.incomplete
    if not examined and not all(promise.vacuous for promise in held):
        if not scored.incomplete:
            notes.append(UNEXAMINED)
        elif not audited.brief:
            yield Section("properties", "Other properties", [Bullets([UNEXAMINED])])
    yield Section("notes", "", list(map(Paragraph, notes)))
