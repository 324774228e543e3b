"""The parts of a result, such as ``improvement`` or ``input``, and how they print."""

from __future__ import annotations

import re
from dataclasses import fields
from functools import cache
from typing import Any

from exactcone.documents.blocks import Heading, Table, printable
from exactcone.documents.terminal import WIDTH
from exactcone.results.tables import ByName, Labels, Records, in_brief, labelled, listed

_KINDS: dict[str, type] = {}


@cache
def _table_fields(kind: type) -> list[tuple[str, str]]:
    """The fields that are typed as dicts, or as tuples of rows or parts, with their rows' type."""
    found = []
    for each in fields(kind):
        typed = re.match(r"dict\[|tuple\[(?:[\w.]+\.)?([A-Z]\w*), \.\.\.\]", str(each.type))
        if typed and each.init and each.name in listed(kind):
            found.append((each.name, typed[1]))
    return found


class HoldsTables:
    """A frozen dataclass whose dicts, and tuples of rows or parts, are made tables."""

    def __init_subclass__(cls) -> None:
        _KINDS[cls.__name__] = cls

    def _labels(self, field: str) -> Labels:
        """The names of the rows and columns of a field that is a matrix."""
        return Labels()

    def __post_init__(self) -> None:
        kind: type = type(self)
        for name, row_type in _table_fields(kind):
            if (value := getattr(self, name)) is None:
                continue
            table: Any
            if isinstance(value, dict):
                table = ByName(value)
                table.title = name
            elif row_type == "Fractions":
                table = labelled(value, self._labels(name))
            else:
                table = Records(value)
                table.kind = _KINDS.get(row_type)
            object.__setattr__(self, name, table)


class Part(HoldsTables):
    """Such a dataclass within a result. It prints on one line, or else a line for each attribute.

    Where it is printed within another or in a tuple, ``_printed`` can choose its attributes.
    """

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # A dataclass writes a repr of its own unless its class itself has one.
        cls.__repr__ = cls.__repr__  # type: ignore[method-assign]

    def _attributes(self, width: int) -> dict[str, str]:
        return {name: in_brief(getattr(self, name), width) for name in listed(self)}

    def __repr__(self) -> str:
        margin = max(map(len, listed(self)))
        shown = self._attributes(WIDTH - margin - 6)
        line = f"{type(self).__name__}({', '.join(f'{k}={text}' for k, text in shown.items())})"
        if len(line) <= WIDTH:
            return printable(line)
        lines = (printable(f"  {name:<{margin}}  {text}") for name, text in shown.items())
        return "\n".join([type(self).__name__, *lines])

    def _repr_html_(self) -> str:
        from exactcone.documents.html import fragment

        table = Table(["attribute", "value"], list(self._attributes(WIDTH).items()), [False, False])
        return fragment([Heading(type(self).__name__), table])
