"""The number of bits from which rounded arithmetic gives the exact answer."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from itertools import groupby
from typing import Any

from exactcone.cones.ranks import draft_ranks
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.exact.run import Progress
from exactcone.oracle.cases import exact_rows, is_count
from exactcone.oracle.pointedness import timed_run
from exactcone.oracle.public import described
from exactcone.oracle.tasks import Answer
from exactcone.oracle.working_precision import rounded_answer

MIN_BITS, DEFAULT_BITS, MAX_BITS = 8, 4096, 2**17
_IEEE_BITS = (24, 53, 113)
# Rounding errors can cancel by luck, so one right answer does not show that the next is right.
_CONFIRMATIONS = 8


@dataclass(frozen=True, repr=False)
class Sweep:
    """Every precision tried from ``bits`` on gave ``answer``; None if the highest did not.

    ``trials`` has the answer at each precision tried, or None where the algorithm broke down.
    """

    bits: int | None
    answer: Answer
    trials: Mapping[int, Answer | None] = field(hash=False)

    def to_json(self) -> Json:
        trials = [
            {"bits": bits, "exact": found == self.answer, "answer": found and asdict(found)}
            for bits, found in self.trials.items()
        ]
        return {"bits": self.bits, "answer": asdict(self.answer), "trials": trials}

    def __repr__(self) -> str:
        top = max(self.trials)
        lines = [
            f"Still not the exact answer at {top:,} bits, the highest precision tried."
            if self.bits is None
            else f"Exact from {self.bits:,} bits on, at each precision tried up to {top:,}."
            " A float64 has 53.",
            f"  The exact answer is {self.answer}.",
        ]
        for found, group in groupby(self.trials, self.trials.get):
            first, *others = group
            span = f"{first} to {others[-1]}" if others else str(first)
            verdict = "exact" if found == self.answer else found or "breaks down"
            lines.append(f"  {span:>14} bits: {verdict}")
        return "\n".join(lines)


@described
def precision_sweep(
    matrix: Any,
    max_bits: int = DEFAULT_BITS,
    *,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Find how many bits the paper's algorithm needs to get a matrix's ranks right.

    It runs in mpmath at doubling precisions, and bisects the last failure.

    Parameters:
        max_bits: The highest precision to try.
        time_limit: Seconds after which ``TimeLimitError`` is raised.

    Returns:
        The ``bits`` from which every precision tried was right, or None; the exact ``answer``;
        and the ``trials``, which have the answer at each precision.

    Example:
        >>> from exactcone import oracle
        >>> oracle.precision_sweep([[1, 0], [-1, "1e-30"]]).bits
        200
    """
    if not is_count(max_bits) or not MIN_BITS <= max_bits <= MAX_BITS:
        raise InputError(f"the most bits must be a whole number from {MIN_BITS} to {MAX_BITS:,}")
    rows, run = exact_rows(matrix), timed_run(time_limit)

    def tick() -> None:
        if run.expired():
            raise run.timeout()

    answer = Answer.of(certify(draft_ranks(rows, len(rows[0]), run)))
    tick()
    doubling = (MIN_BITS << step for step in range(max_bits.bit_length()))
    pending = sorted({bits for bits in (*doubling, *_IEEE_BITS, max_bits) if bits <= max_bits})
    trials: dict[int, Answer | None] = {}
    while pending:
        for bits in pending:
            trials[bits] = rounded_answer(rows, bits, tick)
            if progress:
                progress("precisions", len(trials), None)
        wrong = max((b for b, found in trials.items() if found != answer), default=MIN_BITS - 1)
        right = min((bits for bits in trials if bits > wrong), default=None)
        if right is None:
            break
        following = range(right, min(right + _CONFIRMATIONS, max_bits) + 1)
        pending = [(wrong + right) // 2] if right > wrong + 1 else sorted({*following} - {*trials})
    return Sweep(right, answer, dict(sorted(trials.items())))
