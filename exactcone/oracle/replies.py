"""What an implementation answered, in any accepted shape, as numbers and matrices."""

import json
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Matrix, excerpt, rational, show
from exactcone.exact.vectors import Row, bits, primitive

Outcome = Literal["passed", "wrong", "crashed", "timed out", "nonsense", "skipped"]

KEYS = ("rank", "lineality", "pointed", "subset", "generating", "cone")
_SPELLINGS = {key: (key,) for key in KEYS[:3]} | {
    "subset": ("subset", "subset_rank", "csr"),
    "generating": ("generating", "generating_rank", "cgr"),
    "cone": ("cone", "cone_rank", "cr"),
}
_PARTS = ("k", "lower_bound", "rows", "vectors")
_NAMES = (*(name for names in _SPELLINGS.values() for name in names), *_PARTS)
# These keep the exact check of a reply quick, as no time limit covers it.
MAX_VECTOR_BITS = 2**15
_SPARE_VECTORS = 100


class NoAnswer(Exception):
    """The implementation gave nothing that could be compared."""

    def __init__(self, outcome: Outcome, reason: str) -> None:
        super().__init__(reason)
        self.outcome: Outcome = outcome


class Reply(NamedTuple):
    """Reported values by key, claimed lower bounds, and (key, primitive vectors) for matrices."""

    values: dict[str, int]
    lower_bounds: dict[str, int]
    matrices: list[tuple[str, list[Row]]]


def as_json(value: Any) -> Any:
    """What a Python function returned, as the JSON that a program would have printed."""
    if value is None or isinstance(value, bool | float | str):
        return value
    if hasattr(value, "tolist") and not hasattr(value, "as_integer_ratio"):
        return as_json(value.tolist())
    if isinstance(value, Mapping):
        return {name: as_json(value[name]) for name in _NAMES if name in value}
    if named := [name for name in _NAMES if hasattr(value, name)]:
        return {name: as_json(getattr(value, name)) for name in named}
    if isinstance(value, list | tuple | set | frozenset | range):
        return [as_json(each) for each in value]
    number = rational(value)
    return int(number) if number.denominator == 1 and -(2**53) < number < 2**53 else show(number)


def parse_output(output: bytes) -> Any:
    """The one JSON value that a program printed. A decimal means the double nearest to it."""
    if not output.strip():
        raise NoAnswer("nonsense", "printed nothing on standard output")
    try:
        return json.loads(output, parse_int=lambda text: int(text) if len(text) < 600 else text)
    except (ValueError, RecursionError):
        shown = excerpt(output[:200].decode(errors="replace").strip())
        raise NoAnswer("nonsense", f"printed {shown}, which is not one JSON value") from None


def read_reply(answer: Any, rows: Matrix) -> Reply:
    """The reply to a question about these rows.

    >>> read_reply({"rank": 1.0, "csr": [1], "seconds": 3}, ((1, 1), (4, 4)))
    Reply(values={'rank': 1, 'subset': 1}, lower_bounds={}, matrices=[('subset', [(1, 1)])])
    """
    reply = Reply({}, {}, [])
    for key, spellings in _SPELLINGS.items() if isinstance(answer, dict) else ():
        for name in spellings:
            if answer.get(name) is not None:
                try:
                    _read(reply, key, answer[name], rows)
                except InputError as error:
                    raise NoAnswer("nonsense", f"{name}: {error}") from None
    if not reply.values:
        given = "" if isinstance(answer, dict) else f"gave {_brief(answer)}, and so "
        raise NoAnswer("nonsense", f"{given}reported none of the keys {', '.join(KEYS)}")
    return reply


def _brief(value: Any) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return excerpt(value) if isinstance(value, str) else json.dumps(value)[:60]


def _read(reply: Reply, key: str, given: Any, rows: Matrix) -> None:
    if key == "pointed":
        if given not in (True, False):
            raise InputError(f"{_brief(given)} is neither true nor false")
        reply.values[key] = bool(given)
        return
    if key in KEYS[:2] or not isinstance(given, list | dict):
        given = {"k": given}
    elif isinstance(given, list):
        indices = key == "subset" and not (given and isinstance(given[0], list))
        given = {"rows" if indices else "vectors": given}
    matrices = []
    if key == "subset" and given.get("rows") is not None:
        matrices.append([_row(index, rows) for index in _listed(given["rows"], rows)])
    if given.get("vectors") is not None:
        matrices.append([_vector(each, len(rows[0])) for each in _listed(given["vectors"], rows)])
    sizes = [len(matrix) for matrix in matrices]
    for size in sizes if given.get("k") is None else [_whole(given["k"]), *sizes]:
        if reply.values.setdefault(key, size) != size:
            raise InputError(f"is given both as {reply.values[key]} and as {size}")
    if given.get("lower_bound") is not None:
        reply.lower_bounds[key] = _whole(given["lower_bound"])
    for matrix in matrices:
        if (key, matrix) not in reply.matrices:
            reply.matrices.append((key, matrix))


def _whole(value: Any) -> int:
    if isinstance(value, int | float | str) and not isinstance(value, bool):
        number = rational(value)
        if number.denominator == 1 and 0 <= number < 2**63:
            return int(number)
    raise InputError(f"{_brief(value)} is not a whole number from 0")


def _listed(value: Any, rows: Matrix) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"expected a list, not {_brief(value)}")
    if len(value) > len(rows) + _SPARE_VECTORS:
        raise InputError(f"lists {len(value):,} vectors for a matrix of {len(rows):,} rows")
    return value


def _row(value: Any, rows: Matrix) -> Row:
    if (index := _whole(value)) >= len(rows):
        raise InputError(f"{index} is not an index of {len(rows)} rows; indices start at 0")
    return primitive(rows[index])


def _vector(value: Any, width: int) -> Row:
    if not isinstance(value, list) or len(value) != width:
        raise InputError(f"each vector must be a list of {width} numbers")
    for entry in value:
        if type(entry) not in (int, float, str):
            raise InputError(f"{_brief(entry)} is not a number")
    entries = [rational(entry) for entry in value]
    longest = bits(part for x in entries for part in x.as_integer_ratio())
    if longest > MAX_VECTOR_BITS or bits(vector := primitive(entries)) > MAX_VECTOR_BITS:
        raise InputError(f"a vector needs integers of more than {MAX_VECTOR_BITS:,} bits")
    return vector
