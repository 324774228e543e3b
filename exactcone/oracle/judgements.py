"""The verdicts on a whole suite, summed up by family."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from exactcone.documents.messages import Message, join_messages
from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import show_all
from exactcone.oracle.cases import exact_rows
from exactcone.oracle.public import in_python
from exactcone.oracle.replies import KEYS, with_guesses
from exactcone.oracle.suites import FAMILIES_BY_TASK
from exactcone.oracle.verdicts import Verdict

_MOST_ROWS = 30
# Misses below this, by precision, are what rounding leaves in a right answer to an easy case.
_ROUNDING_MISS = {64: Fraction(1, 10**12), 32: Fraction(1, 10**5)}


@dataclass(frozen=True)
class Standing:
    """How an implementation did on one family.

    Every case up to the difficulty ``passes_up_to`` passed or was declined, and ``breaks_at`` is
    that of ``first_failure``. ``shrunk`` is the verdict on a smaller case that fails alike.
    """

    cases: int
    passed: int
    passes_up_to: int | None
    breaks_at: int | None
    first_failure: Verdict | None = field(repr=False)
    shrunk: Verdict | None = field(repr=False)
    declined: int = 0

    def to_json(self) -> Json:
        def with_rows(verdict: Verdict | None) -> Json | None:
            if verdict is None:
                return None
            return verdict.to_json() | {"rows": list(map(show_all, exact_rows(verdict.case)))}

        return {
            key: with_rows(value) if isinstance(value, Verdict) else value
            for key, value in vars(self).items()
        }


@dataclass(frozen=True, repr=False)
class Judgement:
    """What ``judge`` found. It is true just if it ``passed``.

    Attributes:
        verdicts: A ``Verdict`` for each case.
        families: By name, how each family went: its ``cases``, how many ``passed``, the difficulty
            that it ``breaks_at``, its ``first_failure``, and that failure ``shrunk``.

    Example:
        >>> from exactcone import oracle
        >>> found = oracle.judge(lambda rows: {"rank": 1}, [oracle.Case.of([[1, 0], [0, 1]])])
        >>> found.passed, found.families["custom"].breaks_at
        (False, 0)
    """

    verdicts: tuple[Verdict, ...]
    families: Mapping[str, Standing] = field(hash=False)

    @property
    def passed(self) -> bool:
        """Whether some case passed, and every other was declined."""
        return any(self.verdicts) and not self.failures

    @property
    def task(self) -> str:
        """What was asked about the rows."""
        return self.verdicts[0].case.task

    @property
    def failures(self) -> tuple[Verdict, ...]:
        """The verdicts that failed."""
        return tuple(v for v in self.verdicts if v.failed)

    @property
    def left_out(self) -> dict[str, int]:
        """For each key that some answers lack, how many do. One with no maximum lacks nothing."""
        answers = [
            v.reported
            for v in self.verdicts
            if v.reported and v.reported.get("status", "optimal") == "optimal"
        ]
        return dict(Counter(key for key in KEYS[self.task] for each in answers if key not in each))

    @property
    def untested(self) -> tuple[str, ...]:
        """The reported keys whose true value never varied, but with the size of the matrix."""
        return tuple(key for key in KEYS[self.task] if _is_untested(key, self.verdicts))

    @property
    def unknown(self) -> dict[str, int]:
        """For each key that means nothing in the task, how many answers have it."""
        return dict(Counter(key for verdict in self.verdicts for key in verdict.unknown))

    def __bool__(self) -> bool:
        return self.passed

    def to_json(self) -> Json:
        """What ``oracle run --json`` prints.

        Returns:
            A dict in JSON's types.

        Example:
            >>> from exactcone import oracle
            >>> found = oracle.judge(lambda rows: {"rank": 1}, [oracle.Case.of([[1, 0], [0, 1]])])
            >>> found.to_json()["outcomes"]
            {'wrong': 1}
        """
        return {
            "passed": self.passed,
            "task": self.task,
            "cases": len(self.verdicts),
            "outcomes": dict(Counter(verdict.outcome for verdict in self.verdicts)),
            "left_out": self.left_out,
            "untested": list(self.untested),
            "unknown": self.unknown,
            "families": {name: standing.to_json() for name, standing in self.families.items()},
            "verdicts": [verdict.to_json() for verdict in self.verdicts],
        }

    def __repr__(self) -> str:
        return str(in_python(self._report()))

    def _report(self) -> Message:
        parts = [join_messages("\n", [*self._summary(), *self._advice()]), self._table()]
        # An implementation that is broken outright fails alike in every family.
        shown: dict[object, str] = {}
        for name, standing in self.families.items():
            if (first := standing.first_failure) is None:
                continue
            smallest = first if standing.shrunk is None else standing.shrunk
            head = f"{name} breaks at difficulty {standing.breaks_at}"
            same = shown.setdefault((standing.breaks_at, first.reasons, smallest.case.rows), name)
            if same == name:
                parts.append(f"{head}\n{account(first, standing.shrunk)}")
            else:
                parts.append(f"{head}, as {same} does")
        return join_messages("\n\n", parts)

    def _summary(self) -> list[str]:
        total = counted(len(self.verdicts), "case")
        outcomes = Counter(v.outcome for v in self.verdicts if not v.passed)
        listed = ", ".join(f"{count:,} {outcome}" for outcome, count in outcomes.most_common())
        lines = [f"Fails: {outcomes.total():,} of {total} did not pass ({listed})."]
        if self.passed:
            rest = f" ({listed})" if outcomes else ""
            lines = [f"Passes: {len(self.verdicts) - outcomes.total():,} of {total}{rest}."]
        answered, gaps = sum(bool(v.reported) for v in self.verdicts), self.left_out
        reported = {key for verdict in self.verdicts for key in verdict.reported}
        if compared := [key for key in KEYS[self.task] if key in reported]:
            lines.append(f"  Compared: {', '.join(compared)}.")
        if gaps:
            absent = (
                f"{key} (in {count:,} of {answered:,} answers)" if key in reported else key
                for key, count in gaps.items()
            )
            lines.append(f"  Left out, so not judged: {', '.join(absent)}.")
        if unknown := list(self.unknown)[:_MOST_ROWS]:
            lines.append(f"  Unknown keys, so not judged: {with_guesses(unknown, self.task)}.")
        if excuses := Counter(v.reasons[0] for v in self.verdicts if v.outcome == "declined"):
            given = "; ".join(f"{reason} ({count:,})" for reason, count in excuses.most_common(3))
            lines.append(f"  Declined, so not judged: {given}{'; …' * (len(excuses) > 3)}.")
        if outcomes["skipped"]:
            lines.append("  After repeated time-outs in a family, its other cases were skipped.")
        if tolerated := [miss for v in self.verdicts if v.passed for miss in v.misses]:
            worst = max(tolerated, key=lambda miss: miss.squared_distance)
            lines.append(f"  The largest miss in a case that passed is {worst.distance}.")
        return lines

    def _advice(self) -> Iterator[str]:
        if untested := self.untested:
            keys = ", ".join(untested)
            line = f"  Not tested, as the true value is constant or the matrix's size: {keys}."
            has_all = self.families.keys() >= FAMILIES_BY_TASK[self.task].keys()
            yield line if has_all else line + Message(" Try {--families all}.")
        slight = [v for v in self.failures if v.outcome == "wrong" and _misses_slightly(v)]
        if rounded := sum(map(_only_misses, slight)):
            yield Message(
                "  {} failed only by as little as rounding explains. See {--tolerance}.",
                counted(rounded, "case"),
            )
        if longer := sum(_lists_too_many(v) and not _only_misses(v) for v in slight):
            yield Message(
                "  {} failed with too long a list. To allow repeats and pieces, use {--same-set}.",
                counted(longer, "case"),
            )

    def _table(self) -> str:
        from tabulate import tabulate

        heads = ["family", "passed", "passes up to", "breaks at"]
        heads += ["declined"] * any(each.declined for each in self.families.values())
        rows = (
            (name, f"{each.passed}/{each.cases}", each.passes_up_to, each.breaks_at, each.declined)
            for name, each in self.families.items()
        )
        text = tabulate(
            [row[: len(heads)] for row in rows],
            heads,
            missingval="-",
            colalign=["left", *["right"] * (len(heads) - 1)],
        )
        return "\n".join(f"    {line}" for line in text.split("\n"))


def _is_untested(key: str, verdicts: tuple[Verdict, ...]) -> bool:
    """Whether a constant, the number of rows or the dimension would have been right every time."""
    judged = [(v, getattr(v.case.answer, key)) for v in verdicts if key in v.reported]
    # The vectors in a list vary with the case, even where their number does not.
    values = {v.case.rows if value and key in v.listed else value for v, value in judged}
    if set(map(type, values)) != {int}:
        return len(values) == 1
    return (
        len(values) == 1
        or all(value == len(v.case.rows) for v, value in judged)
        or all(value == v.case.dimension for v, value in judged)
    )


def _misses_slightly(verdict: Verdict) -> bool:
    limit = _ROUNDING_MISS[verdict.case.precision]
    return all(miss.squared_distance < limit**2 for miss in verdict.misses)


def _only_misses(verdict: Verdict) -> bool:
    """Whether every number was right, or was not judged."""
    return all(reason.startswith(tuple(map(str, verdict.misses))) for reason in verdict.reasons)


def _lists_too_many(verdict: Verdict) -> bool:
    truth = vars(verdict.case.answer)
    return any(verdict.reported[key] > truth[key] for key in verdict.listed if key != "cone")


def account(failure: Verdict, shrunk: Verdict | None) -> str:
    """A failure, and the smallest matrix known to show it, ready to paste into a program."""
    lines = repr(failure).split("\n")
    if shrunk is not None:
        lines += repr(shrunk).split("\n")
    case = (failure if shrunk is None else shrunk).case
    if len(case.rows) <= _MOST_ROWS:
        rows = ",\n        ".join(str(list(row)) for row in case.rows)
        lines += f"rows = [{rows}]".split("\n")
    lines.append(f"exact answer: {case.answer}")
    result = case.certificate["claims"]["rows"] if case.certificate["kind"] == "conversion" else []
    if len(result) <= _MOST_ROWS:
        lines += [f"exact result's row {i}: {' '.join(row):.200}" for i, row in enumerate(result)]
    return "\n".join(f"  {line}" for line in lines)
