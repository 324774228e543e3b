"""Tolerances as people give them: one amount, a percentage of the range, or by metric."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, excerpt, rational
from exactcone.formats.names import match_names

# The name is as short as it can be, and may itself hold commas and equals signs.
_ENTRY = re.compile(
    r"\s*(?:([-+.\d][-+./\deE]*\s*%?)|(.+?)=\s*([-+.\d][-+./\deE]*\s*%?))\s*(?:,|$)"
)


class Allowance(NamedTuple):
    """An amount in the metric's units or, if ``relative``, a share of its range."""

    amount: Number
    relative: bool


def read_tolerance(given: Any, names: Sequence[str]) -> list[Allowance]:
    """For each metric its allowance: that of its name, else the unnamed one, else zero.

    >>> [str(each.amount) for each in read_tolerance("0.5,b=10%", ["a", "b"])]
    ['1/2', '1/10']
    """
    entries = list(_entries(given))
    plain = [allowance for pattern, allowance in entries if pattern is None]
    if len(plain) > 1 or not entries:
        raise InputError(
            "--tolerance takes one amount for all metrics, or NAME=AMOUNT for each; "
            "write decimals with a point"
        )
    allowances = dict.fromkeys(names, plain[0] if plain else Allowance(0, False))
    for pattern, allowance in entries:
        if pattern is not None:
            matched = match_names([pattern], names, option="--tolerance", where="the metrics")
            allowances.update(dict.fromkeys(matched, allowance))
    return list(allowances.values())


def _entries(given: Any) -> Iterator[tuple[str | None, Allowance]]:
    if isinstance(given, Mapping) or hasattr(given, "to_dict"):
        yield from ((str(pattern), _allowance(value)) for pattern, value in given.items())
    elif isinstance(given, list | tuple):
        for each in given:
            yield from _entries(each)
    elif isinstance(given, str):
        position = 0
        while position < len(given):
            if not (match := _ENTRY.match(given, position)):
                raise InputError(f"--tolerance {excerpt(given)}: expected 0.01, 5% or NAME=0.01")
            yield match[2] and match[2].strip(), _allowance(match[1] or match[3])
            position = match.end()
    else:
        yield None, _allowance(given)


def _allowance(value: Any) -> Allowance:
    relative = isinstance(value, str) and value.rstrip().endswith("%")
    try:
        amount = rational(value.rstrip()[:-1] + "/100" if relative else value, shortest=True)
    except InputError as error:
        raise InputError(f"--tolerance: {error}") from None
    if amount < 0:
        raise InputError("--tolerance cannot be negative")
    return Allowance(amount, relative)
