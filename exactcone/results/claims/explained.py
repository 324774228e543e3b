"""The claim ``explained``."""

from collections.abc import Iterator
from typing import Any

from exactcone.documents.blocks import Section
from exactcone.results.claims.audited import Audited


def read_claim(claim: Any, evidence: Any, audited: Audited) -> Any:
    raise NotImplementedError


def tell(value: Any, audited: Audited) -> Iterator[Section]:
    raise NotImplementedError
