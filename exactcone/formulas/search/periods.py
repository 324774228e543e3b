"""A formula for each year or group, where an index has changed its method."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from exactcone.formulas import policy
from exactcone.formulas.expression import Expression
from exactcone.formulas.formula import Condition, Formula
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.trials import Trial, tried
from exactcone.formulas.writing import name_text


class Division:
    """The rows by their value in a ``column``, the largest group first."""

    def __init__(self, columns: Columns, column: str, values: Sequence[str]) -> None:
        self._columns, self._column = columns, column
        members: dict[str, list[int]] = {}
        for row, value in enumerate(values):
            members.setdefault(value, []).append(row)
        self.members = dict(sorted(members.items(), key=lambda pair: -len(pair[1])))

    @cached_property
    def _parts(self) -> dict[str, Columns]:
        return {value: self._columns.on(rows) for value, rows in self.members.items()}

    def formulas(
        self, index: int, whole: Trial | None, search: Callable[[Columns], Trial | None]
    ) -> list[Formula]:
        """Formulas under conditions, if they do better than the one for the whole table.

        A group keeps a formula that all but a few of its rows follow. The search ends once more
        groups have had none than have had one.
        """
        known = [whole.formula.expression] if whole else []
        owners: dict[Expression, list[str]] = {}
        lost: list[str] = []
        for value, part in self._parts.items():
            if not part.present(index, part.sample):
                continue
            trials = [tried(part, index, expression) for expression in known]
            chosen = min(trials, key=lambda trial: len(trial.misfits), default=None)
            if not _is_followed(part, chosen):
                other = search(part) if len(lost) <= len(known) else None
                chosen = other if _is_followed(part, other) else None
            if not chosen:
                lost.append(value)
                continue
            known += [] if chosen.formula.expression in known else [chosen.formula.expression]
            owners.setdefault(chosen.formula.expression, []).append(value)
        if whole and lost:
            owners.setdefault(whole.formula.expression, []).extend(lost)
        if len(owners) < (2 if whole else 1):
            return []
        name = self._columns.names[index]
        return [Formula(name, each, self._condition(values)) for each, values in owners.items()]

    def _condition(self, values: Sequence[str]) -> Condition | None:
        def compared(sign: str, value: str) -> str:
            return (
                f"{name_text(self._column)} {sign} {value if value.isdigit() else name_text(value)}"
            )

        others = sorted(self.members.keys() - values)
        if not others:
            return None
        text = compared("=", values[0])
        if len(values) > 1:
            text = " and ".join(compared("!=", value) for value in others)
        return Condition(text, tuple(sorted(row for x in values for row in self.members[x])))


def _is_followed(part: Columns, trial: Trial | None) -> bool:
    """Rows with gaps do not count."""
    if not trial:
        return False
    used = [part.names.index(name) for name in (trial.formula.name, *trial.formula.inputs)]
    rows = part.complete(used, part.sample)
    return len(part.complete(used, trial.misfits)) <= policy.most_strays(len(rows))


def divisions(columns: Columns) -> Iterator[Division]:
    """By the table's groups, or else by a column of years. A condition cannot hold an "and"."""
    table = columns.table
    if table.by is not None:
        options = {table.by: list(table.groups)}
    else:
        years = (name for name, column in table.columns.items() if policy.is_year(column))
        options = {name: table.columns[name].values.texts() for name in years}
    for name, values in options.items():
        distinct = set(values)
        if 1 < len(distinct) <= policy.MOST_GROUPS and all(
            " and " not in x for x in {name, *distinct}
        ):
            yield Division(columns, name, values)
