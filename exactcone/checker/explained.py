"""The claim ``explained``."""

from typing import Any

from exactcone.checker.audited import Audited
from exactcone.checker.reading import Rejected


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    raise Rejected("this claim has no rule yet")
