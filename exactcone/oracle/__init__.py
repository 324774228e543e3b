"""Judging floating-point implementations of cone ranks and polyhedra against exact answers.

The names in ``__all__`` are public. docs/oracle.md is the guide.
"""

from exactcone.oracle.assertions import assert_correct, assert_passes
from exactcone.oracle.cases import Case
from exactcone.oracle.judgements import Judgement
from exactcone.oracle.judging import judge
from exactcone.oracle.pointedness import distance_to_non_pointed
from exactcone.oracle.suites import Suite, generate, load_suite
from exactcone.oracle.sweeps import precision_sweep
from exactcone.oracle.verdicts import Verdict

__all__ = [
    "Case", "Judgement", "Suite", "Verdict", "assert_correct", "assert_passes",
    "distance_to_non_pointed", "generate", "judge", "load_suite", "precision_sweep",
]  # fmt: skip
