"""Tolerances and half units as people give them: one amount, a percentage, or by name."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from exactcone.documents.messages import Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, excerpt, rational
from exactcone.formats.names import match_names

_TOLERANCE, _ROUNDING = Option("tolerance"), Option("rounding")
# An amount, or NAME=amount. A name may hold commas and equals signs: it ends at the first "=" that
# an amount and the end of the entry follow.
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
    entries = list(_entries(given, _TOLERANCE))
    plain = [allowance for pattern, allowance in entries if pattern is None]
    if len(plain) > 1 or not entries:
        raise refusal(
            "{--tolerance} takes one amount for all metrics, or NAME=AMOUNT for each; "
            "write decimals with a point"
        )
    allowances = dict.fromkeys(names, plain[0] if plain else Allowance(0, False))
    for pattern, allowance in entries:
        if pattern is not None:
            matched = match_names([pattern], names, option="--tolerance", where="the metrics")
            allowances.update(dict.fromkeys(matched, allowance))
    return list(allowances.values())


def read_half_units(given: Any, names: Sequence[str], where: str) -> dict[str, Number]:
    """The half units that ``--rounding NAME=T`` gives. A later entry overrules an earlier one.

    >>> read_half_units(["*=0.5", "b=0"], ["a", "b"], "t.csv")
    {'a': Fraction(1, 2), 'b': Fraction(0, 1)}
    """
    halves: dict[str, Number] = {}
    for pattern, allowance in () if given is None else _entries(given, _ROUNDING):
        if pattern is None or allowance.relative:
            raise refusal(
                "{--rounding} takes NAME=T here, such as 'total=0.05' or '*=0.05': the most by "
                "which rounding has changed a value of that column"
            )
        matched = match_names([pattern], names, option="--rounding", where=where)
        halves.update(dict.fromkeys(matched, allowance.amount))
    return halves


def names_in_amounts(given: Any, option: Option) -> list[str]:
    """The names and globs in the entries NAME=AMOUNT of an option."""
    return [pattern for pattern, _ in (() if given is None else _entries(given, option)) if pattern]


def _entries(given: Any, option: Option) -> Iterator[tuple[str | None, Allowance]]:
    if isinstance(given, Mapping) or hasattr(given, "to_dict"):
        yield from ((str(pattern), _allowance(value, option)) for pattern, value in given.items())
    elif isinstance(given, list | tuple):
        for each in given:
            yield from _entries(each, option)
    elif isinstance(given, str):
        position = 0
        while position < len(given):
            if not (match := _ENTRY.match(given, position)):
                forms = "0.01, 5% or NAME=0.01" if option == _TOLERANCE else "NAME=0.05"
                raise refusal("{}: expected {}", option._replace(value=excerpt(given)), forms)
            yield match[2] and match[2].strip(), _allowance(match[1] or match[3], option)
            position = match.end()
    else:
        yield None, _allowance(given, option)


def _allowance(value: Any, option: Option) -> Allowance:
    relative = isinstance(value, str) and value.rstrip().endswith("%")
    try:
        amount = rational(value.rstrip()[:-1] + "/100" if relative else value, shortest=True)
    except InputError as error:
        raise refusal("{}: {}", option, error) from None
    if amount < 0:
        raise refusal("{} cannot be negative", option)
    return Allowance(amount, relative)
