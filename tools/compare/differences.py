"""The differences between two outcomes of one command, each with its kind."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

BREAK, STATUS, VALUE, ADDED = KINDS = ("Breaks", "Changed statuses", "Changed values", "Added keys")

REFUSED = 2
CRASHED = 70


@dataclass(frozen=True)
class Outcome:
    status: int
    output: str
    errors: str

    @property
    def is_unknown(self) -> bool:
        """Whether the parser lacks the command, a flag, or a flag's value."""
        lacking = re.search(r"error: (unrecognized arguments|.*invalid choice)", self.errors)
        return self.status == REFUSED and lacking is not None

    @property
    def reason(self) -> str:
        """The last line of the errors. After a traceback, that is the exception."""
        lines = [line for line in self.errors.splitlines() if "this is a bug" not in line]
        return lines[-1] if lines else ""

    @property
    def result(self) -> Any:
        """The JSON that was printed: a list if it has several lines, and None if it has none."""
        values = [json.loads(line) for line in self.output.splitlines()]
        return values[0] if len(values) == 1 else values or None


@dataclass(frozen=True)
class Difference:
    """Differences with the same kind and subject are counted together."""

    kind: str
    subject: str
    before: Any
    after: Any


def differences(old: Outcome, new: Outcome) -> Iterator[Difference]:
    """All that differs between the earlier outcome and the later."""
    if new.status == CRASHED:
        yield Difference(BREAK, f"crashes: {_pattern(new.reason)}", old.status, new.reason)
    elif new.status == REFUSED and old.status not in (REFUSED, CRASHED):
        yield Difference(BREAK, f"newly refused: {_pattern(new.reason)}", old.status, new.reason)
    elif old.result is None:
        if old.status != new.status:
            yield Difference(STATUS, f"{old.status} became {new.status}", old.reason, new.reason)
        elif old.reason != new.reason:
            yield Difference(VALUE, "the message of a refusal", old.reason, new.reason)
    else:
        if old.status != new.status:
            yield Difference(STATUS, f"{old.status} became {new.status}", old.status, new.status)
        yield from _of_results(old.result, new.result)


def of_check(outcome: Outcome) -> list[Difference]:
    """A break, unless the earlier certificate was accepted."""
    if outcome.status == 0:
        return []
    subject = f"an earlier certificate is not accepted: {_pattern(outcome.reason)}"
    return [Difference(BREAK, subject, 0, outcome.reason)]


def _pattern(message: str) -> str:
    """The start of a message, without the file names and numbers that vary from case to case."""
    return re.sub(r"\d+", "N", re.sub(r"exactcone: |\S+\.\w+:? ", "", message))[:60]


def _of_results(old: Any, new: Any) -> list[Difference]:
    before, after = (each.get("metrics") if isinstance(each, dict) else None for each in (old, new))
    found = list(_of_values(old, new, "", {*(before or ()), *(after or ())}))
    if before == after:
        return found
    # With other metrics nearly every value changes, which would bury the changes with other causes.
    cause = Difference(VALUE, "metrics, and the values that depend on them", before, after)
    return [cause, *(difference for difference in found if difference.kind != VALUE)]


def _of_values(old: Any, new: Any, key: str, metrics: set[str]) -> Iterator[Difference]:
    """The differences at this key and below it.

    In a key, [] stands for any item of a list, or of an object whose keys are names of metrics.
    """
    name = key.lstrip(".") or "the result"
    if old is None:
        if new is not None:
            yield Difference(ADDED, f"{name} is no longer null", old, new)
    elif new is None:
        # An item of a list is no key: there, null stands for a gap in the table.
        yield Difference(VALUE if key.endswith("[]") else BREAK, f"{name} turned null", old, new)
    elif type(old) is not type(new):
        yield Difference(BREAK, f"{name} changed its type", old, new)
    elif isinstance(old, dict) and not metrics.issuperset(old | new):
        yield from _of_objects(old, new, key, metrics)
    elif isinstance(old, dict) and old.keys() == new.keys():
        for metric in old:
            yield from _of_values(old[metric], new[metric], f"{key}[]", metrics)
    elif isinstance(old, list) and len(old) == len(new):
        for old_item, new_item in zip(old, new, strict=True):
            yield from _of_values(old_item, new_item, f"{key}[]", metrics)
    elif isinstance(old, list):
        lost = [item for item in old if old.count(item) > new.count(item)]
        gained = [item for item in new if new.count(item) > old.count(item)]
        change = "longer" if len(new) > len(old) else "shorter"
        yield Difference(VALUE, f"{name} is {change} (the items that differ)", lost, gained)
    elif old != new:
        yield Difference(VALUE, name, old, new)


def _of_objects(
    old: dict[str, Any], new: dict[str, Any], key: str, metrics: set[str]
) -> Iterator[Difference]:
    for part in old | new:
        name = f"{key}.{part}".lstrip(".")
        if part not in new:
            yield Difference(BREAK, f"{name} is gone", old[part], None)
        elif part not in old:
            yield Difference(ADDED, name, None, new[part])
        else:
            yield from _of_values(old[part], new[part], name, metrics)
