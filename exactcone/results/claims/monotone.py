"""Monotonicity: while no metric falls, no score falls."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from exactcone.documents.blocks import (
    Bullets,
    Paragraph,
    Section,
)
from exactcone.results.claims.audited import Audited
from exactcone.results.claims.promises import (
    Promise,
    ends,
    read_promise,
    side_by_side,
)
from exactcone.scores.shapes import VerdictClaim


def read_claim(claim: VerdictClaim, evidence: Any, audited: Audited) -> Promise:
    pair = evidence if claim["counterexample"] else None
    return Promise(*read_promise(claim, pair, audited, "no_dominance"))


def tell(monotonicity: Promise, audited: Audited) -> Iterator[Section]:
    words = "Monotonicity holds: if no metric falls, no score falls."
    if example := monotonicity.counterexample:
        words, (start, end) = "Monotonicity fails.", ends(example)
        story = Paragraph(f"From {start} to {end} no metric gets worse, but a score falls.")
        blocks = [story, *side_by_side(example, audited)]
        yield Section("monotonicity", "Where monotonicity fails", blocks)
    yield Section("properties", "Other properties", [Bullets([words])])
