"""JSON whose numbers are the decimals that they show."""

import json
import re
from fractions import Fraction
from itertools import accumulate
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_NESTING, MAX_TOTAL_BITS
from exactcone.exact.numbers import excerpt, parse
from exactcone.formats.source import Source, decode

_NOT_A_BRACKET = r'(?s)"(?:[^"\\]++|\\.)*+"?|[^][{}"]++'
_OPENING = r'\s*(\{|\[\s*([][{"]|-?[0-9]))'


def is_json(source: Source, encoding: str | None = None) -> bool:
    """Whether a text file is named like JSON or starts like it."""
    named = source.name.lower().endswith(".json")
    return named or bool(re.match(_OPENING, decode(source, encoding)))


def parse_json(source: Source, encoding: str | None = None) -> Any:
    """The document, with each number an ``int`` or a ``Fraction``, and no key repeated.

    >>> parse_json(Source("a.json", b'{"a": [0.1, 2]}'))
    {'a': [Fraction(1, 10), 2]}
    """
    text = decode(source, encoding)
    steps = (1 if bracket in "[{" else -1 for bracket in re.sub(_NOT_A_BRACKET, "", text))
    if any(depth > MAX_NESTING for depth in accumulate(steps)):
        raise InputError(f"{source.name}: is nested more than {MAX_NESTING} levels deep")
    bits = 0

    def decimal(token: str) -> Fraction:
        nonlocal bits
        value = parse(token)
        bits += value.numerator.bit_length() + value.denominator.bit_length()
        if bits > MAX_TOTAL_BITS:
            raise InputError("the numbers are too long to hold")
        return value

    try:
        return json.loads(
            text,
            parse_float=decimal,
            parse_int=lambda token: int(token) if len(token) < 600 else int(decimal(token)),
            parse_constant=parse,
            object_pairs_hook=_without_repeats,
        )
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{source.name}, {place}: is not valid JSON: {error.msg}") from None
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f"the key {excerpt(key)} appears twice in one object")
        members[key] = value
    return members
