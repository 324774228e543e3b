"""Small changes to a JSON value, which leave the original as it is."""

import re
from fractions import Fraction


class _Gone:
    """In place of a new value, it removes the key."""

    def __repr__(self):
        # This goes into the ids of tests, where an address would differ from process to process.
        return "GONE"


GONE = _Gone()
_NUMBER = re.compile(r"-?[0-9]{1,99}(/[1-9][0-9]{0,99})?")
_CHOICES = [
    ["hull", "convex", "finite", "ball"],
    ["improvement", "optimality", "both"],
    ["selection", "monotone", "linear"],
    ["holds", "fails", "undecided"],
    ["nonempty", "cone", "incomparable", "width", "falling", "rising", "refutations"],
    ["no_rise", "no_dominance", "no_best"],
    ["H", "V"],
    ["unbounded", "0"],
]


def edited(value, path, new):
    if not path:
        return new
    key, *rest = path
    copy = value.copy()
    if new is GONE and not rest:
        del copy[key]
    else:
        copy[key] = edited(value[key], rest, new) if rest else new
    return copy


def nodes(value, path=()):
    """Every part of the value, with its path."""
    yield path, value
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from nodes(value[key], (*path, key))


def _is_record(value):
    return isinstance(value, dict) and not all(key.isdigit() for key in value)


def misshapen(value):
    """Replacements that the format allows nowhere that this value stands."""
    if value is None:
        return [0.5, {"surplus": None}]
    if isinstance(value, bool):
        return [int(value)]
    if isinstance(value, int):
        return [bool(value), float(value), str(value), -1, 2**63]
    if isinstance(value, str):
        spellings = [f"+{value}", f"{value}\n", f"{value},1", "1/0", "1/-1", "1.0", "1_0", "١", ""]
        return [1, [value], *(spellings if _NUMBER.fullmatch(value) else [])]
    if isinstance(value, list):
        return [dict(enumerate(value)), tuple(value), [*value, 0.5]]
    if _is_record(value):
        return [list(value), value | {"surplus": None}, *(edited(value, [k], GONE) for k in value)]
    return [
        list(value),
        *(value | {key: "1"} for key in ("00", "-1", "999", 0)),
        value | {"0": "0"},
    ]


def resized(value):
    """A list with an entry less, or with one twice."""
    return [value[1:], value[:-1], [*value, value[-1]]] if isinstance(value, list) and value else []


def altered(value):
    """Replacements of the same shape that mean something else."""
    if isinstance(value, bool):
        return [not value]
    if isinstance(value, int):
        return [value + 1, value - 1]
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        x = Fraction(value)
        return [str(y) for y in sorted({x + 1, x - 1, -x} - {x})]
    if isinstance(value, str):
        return [each for words in _CHOICES if value in words for each in words if each != value]
    if isinstance(value, list):
        return [*resized(value), value[::-1]] if value else [[0]]
    if isinstance(value, dict) and not _is_record(value):
        return [edited(value, [key], GONE) for key in value]
    return []
