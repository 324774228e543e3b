"""Typed values out of untrusted JSON. Anything of the wrong shape is a rejection."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from typing import Any

MAX_DIGITS = 2_000_000
MAX_COLUMNS = 20_001
MAX_TREE_NODES = 1_000_000
MAX_MATRIX_BITS = 2**33
MAX_DERIVED_ENTRIES = 2**24

# For more integers than these, the JSON parser is faster than int().
_FEW = 30
# Under any cap that Python may have on digits, int() reads fewer than these.
_LONG = 600
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_INTEGER_LIST = re.compile(r"-?[0-9]++(?:,-?[0-9]++)*+")
_INDEX = re.compile(r"0|[1-9][0-9]{0,11}")

_MOST_SHARED = 2**16
_shared: dict[int, int] = {}

Rationals = Sequence[Fraction | int]


class Rejected(Exception):
    """The certificate does not prove its claims."""


class Unreadable(Exception):
    """The input is no certificate of a known version, or is past a stated limit."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Rejected(otherwise)


def limit(size: int, most: int, what: str) -> None:
    if size > most:
        raise Unreadable(f"past the limit of {most:,} {what}")


def limit_bits(size: int) -> None:
    """One long number or many denominators make every entry of a matrix long."""
    limit(size, MAX_MATRIX_BITS, "bits in a matrix")


def limit_entries(size: int) -> None:
    """For what is as large as the product of two of the certificate's lists."""
    limit(size, MAX_DERIVED_ENTRIES, "entries in a derived table")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Name the place in any rejection raised inside."""
    try:
        yield
    except Rejected as rejection:
        raise Rejected(f"{place}: {rejection}") from None


def has(value: Any, key: str) -> bool:
    return isinstance(value, dict) and key in value


def fields(value: Any, *keys: str) -> list[Any]:
    """The values of an object that has exactly these keys."""
    require(
        isinstance(value, dict) and value.keys() == set(keys),
        f"expected an object with exactly the keys {', '.join(keys)}",
    )
    return [value[key] for key in keys]


def optional(value: Any, allowed: bool, *keys: str) -> tuple[Any, list[Any]]:
    """The object without these keys, and their values or None. Unless ``allowed``, they stay."""
    if not (allowed and isinstance(value, dict)):
        return value, [None] * len(keys)
    return {key: value[key] for key in value if key not in keys}, list(map(value.get, keys))


def absent(value: Any) -> None:
    require(value is None, "expected null")


def items(value: Any, length: int | None = None) -> list[Any]:
    require(isinstance(value, list), "expected a list")
    require(length is None or len(value) == length, f"expected a list of {length} entries")
    return list(value)


def choice(value: Any, *options: str) -> str:
    require(value in options, f"expected one of {', '.join(options)}")
    return str(value)


def flag(value: Any) -> bool:
    require(isinstance(value, bool), "expected true or false")
    return bool(value)


def count(value: Any) -> int:
    require(type(value) is int and 0 <= value < 2**63, "expected a count")
    return int(value)


def width(value: Any) -> int:
    limit(count(value), MAX_COLUMNS, "columns")
    return int(value)


def index(value: Any, size: int) -> int:
    require(count(value) < size, "an index is out of range")
    return int(value)


def indices(value: Any, size: int) -> list[int]:
    chosen = [index(each, size) for each in items(value)]
    require(len(set(chosen)) == len(chosen), "an index is repeated")
    return chosen


def texts(value: Any, length: int | None = None) -> list[str]:
    strings = items(value, length)
    require(set(map(type, strings)) <= {str}, "expected strings")
    return strings


def distinct(values: Iterable[Any]) -> set[Any]:
    """The different ones among values that should be strings. Those are yet to be read."""
    try:
        return set(values)
    except TypeError:
        raise Rejected("expected strings") from None


def integers(value: Any, length: int | None = None) -> list[int]:
    strings = texts(value, length)
    return _integers(",".join(strings), len(strings))


def _integers(joined: str, count: int) -> list[int]:
    """So many integers, with commas between them."""
    if count > _FEW and len(plain := _plain_integers(joined)) == count:
        return plain
    parts = joined.split(",") if count else []
    require(
        not count or (_INTEGER_LIST.fullmatch(joined) and len(parts) == count),
        "expected integers written in decimal",
    )
    return list(map(int if len(joined) < _LONG else _long_integer, parts))


def _plain_integers(joined: str) -> list[int]:
    """The integers between commas, if all are short and none has a leading zero; else none."""
    shape = joined.encode(errors="replace").translate(_DIGITS_AS_ZEROS)
    if not shape.translate(None, b"0-,") and b"0" * _LONG not in shape:
        with suppress(ValueError):
            return list(json.loads(f"[{joined}]"))
    return []


def _long_integer(text: str) -> int:
    """Halving stays under Python's cap on the digits that int() reads, and is faster."""
    if len(text) < _LONG:
        return int(text)
    if text[0] == "-":
        return -_long_integer(text[1:])
    limit(len(text), MAX_DIGITS, "digits in a number")
    half = len(text) // 2
    power: int = 10**half
    return _long_integer(text[:-half]) * power + _long_integer(text[-half:])


def shared(numbers: list[int]) -> Iterable[int]:
    """The same numbers. Short ones are kept once for all columns, which is smaller and faster."""
    if len(_shared) > _MOST_SHARED:
        _shared.clear()
    are_short = max(map(int.bit_length, numbers), default=0) <= 60
    return map(_shared.setdefault, numbers, numbers) if are_short else numbers


def quotients(value: Any, length: int | None = None) -> tuple[list[int], list[int]]:
    """The numerators and the denominators of a list of rationals."""
    strings = texts(value, length)
    if "/" not in (joined := ",".join(strings)):
        return _integers(joined, len(strings)), [1] * len(strings)
    joined = ",".join([each if "/" in each else each + "/1" for each in strings])
    require(joined.count("/") == len(strings), "a rational has more than one slash")
    numbers = _integers(joined.replace("/", ","), 2 * len(strings))
    numerators, denominators = numbers[::2], numbers[1::2]
    require(min(denominators) > 0, "a denominator is not positive")
    return numerators, denominators


def rationals(value: Any, length: int | None = None) -> list[Fraction | int]:
    return [p if q == 1 else Fraction(p, q) for p, q in zip(*quotients(value, length), strict=True)]


def matrix(value: Any, width: int, height: int | None = None) -> list[list[Fraction | int]]:
    return [rationals(row, width) for row in items(value, height)]


def _keys(value: Any, size: int) -> list[int]:
    is_object = isinstance(value, dict) and set(map(type, value)) <= {str}
    require(
        is_object and all(map(_INDEX.fullmatch, value)),
        "expected an object whose keys are indices",
    )
    keys = list(map(int, value))
    require(max(keys, default=-1) < size, "an index is out of range")
    return keys


def sparse(value: Any, size: int) -> dict[int, Fraction | int]:
    """The nonzero entries of a vector of this size."""
    entries = dict(zip(_keys(value, size), rationals(list(value.values())), strict=True))
    require(all(entries.values()), "a sparse vector lists a zero")
    return entries


def weights(value: Any, size: int) -> dict[int, int]:
    """The positive entries of a nonnegative integer vector of this size."""
    entries = dict(zip(_keys(value, size), integers(list(value.values())), strict=True))
    require(min(entries.values(), default=1) > 0, "a weight is not positive")
    return entries


def tree(value: Any) -> list[Any]:
    nodes = items(value)
    limit(len(nodes), MAX_TREE_NODES, "nodes in a proof tree")
    return nodes
