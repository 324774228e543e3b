"""What an implementation answered, in any accepted shape, as numbers and matrices."""

import json
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Matrix, excerpt, rational, show
from exactcone.exact.vectors import Row, bits, primitive
from exactcone.oracle.linear_programs import STATUSES

Outcome = Literal["passed", "wrong", "crashed", "timed out", "nonsense", "skipped", "declined"]


class Key(NamedTuple):
    """What may be given for a key: a value of this kind, or in place of a count its ``lists``.

    A vector is returned without its first entry where that is the fixed ``lead``.
    """

    lists: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    lead: int | None = None
    kind: Literal["count", "truth", "status", "number", "point"] = "count"


KEYS = {
    "ranks": {
        "rank": Key(),
        "lineality": Key(),
        "pointed": Key(kind="truth"),
        "subset": Key(("rows", "vectors"), ("subset_rank", "csr")),
        "generating": Key(("vectors",), ("generating_rank", "cgr")),
        "cone": Key(("vectors",), ("cone_rank", "cr")),
    },
    "facets": {
        "affine_dimension": Key(),
        "facets": Key(("vectors", "incidences")),
        "vertices": Key(("rows", "vectors"), lead=1),
    },
    "vertices": {
        "empty": Key(kind="truth"),
        "vertices": Key(("vectors",), lead=1),
        "rays": Key(("vectors",), lead=0),
        "lines": Key(("vectors",), lead=0),
    },
    "redundant": {"kept": Key(("rows",)), "redundant": Key(("rows",))},
    "membership": {"inside": Key(kind="truth")},
    "lp": {"status": Key(kind="status"), "value": Key(kind="number"), "point": Key(kind="point")},
}
_DECLINED = "declined"
_MOST_UNKNOWN = 20
# These keep the exact check of a reply quick, as no time limit covers it.
MAX_VECTOR_BITS = 2**15
_SPARE_VECTORS = 100
# Qhull cuts the facets of a cube of six dimensions into about 2,000 simplices.
_SPARE_PIECES = 10_000


class NoAnswer(Exception):
    """The implementation gave nothing that could be compared."""

    def __init__(self, outcome: Outcome, reason: str) -> None:
        super().__init__(reason)
        self.outcome: Outcome = outcome


class Reply(NamedTuple):
    """Reported values by key, claimed lower bounds, and (key, primitive vectors) for matrices.

    ``incidences`` has the rows on each facet, and ``unknown`` names the keys that were not read.
    """

    values: dict[str, Any]
    lower_bounds: dict[str, int]
    matrices: list[tuple[str, list[Row]]]
    incidences: list[list[list[int]]]
    unknown: list[str]


def _parts(key: Key) -> tuple[str, ...]:
    return ("k", "lower_bound", *key.lists)


def _names(task: str) -> list[str]:
    return [_DECLINED, *(name for each, key in KEYS[task].items() for name in (each, *key.aliases))]


def as_json(value: Any, task: str) -> Any:
    """What a Python function returned, as the JSON that a program would have printed.

    Of a key that is unknown only the name is kept, since its value may be anything.
    """
    parts = sorted({part for key in KEYS[task].values() for part in _parts(key)})

    def plain(value: Any, names: list[str]) -> Any:
        if value is None or isinstance(value, bool | float | str):
            return value
        if hasattr(value, "tolist") and not hasattr(value, "as_integer_ratio"):
            return plain(value.tolist(), parts)
        if isinstance(value, Mapping):
            return {str(k): plain(value[k], parts) if k in names else None for k in value}
        if named := [name for name in names if hasattr(value, name)]:
            return {name: plain(getattr(value, name), parts) for name in named}
        if isinstance(value, list | tuple | set | frozenset | range):
            return [plain(each, parts) for each in value]
        number = rational(value)
        small = number.denominator == 1 and -(2**53) < number < 2**53
        return int(number) if small else show(number)

    return plain(value, _names(task))


def parse_output(output: bytes) -> Any:
    """The one JSON value that a program printed. A decimal means the double nearest to it."""
    if not output.strip():
        raise NoAnswer("nonsense", "printed nothing on standard output")
    try:
        return json.loads(output, parse_int=lambda text: int(text) if len(text) < 600 else text)
    except (ValueError, RecursionError):
        shown = excerpt(output[:200].decode(errors="replace").strip())
        raise NoAnswer("nonsense", f"printed {shown}, which is not one JSON value") from None


def read_reply(
    answer: Any, rows: Matrix, task: str, largest: int = 0, same_set: bool = False
) -> Reply:
    """The reply to a question about these homogeneous rows, whose answer has ``largest`` vectors.

    >>> reply = read_reply({"rank": 1.0, "csr": [1], "seconds": 3}, ((1, 1), (4, 4)), "ranks")
    >>> reply.values, reply.matrices, reply.unknown
    ({'rank': 1, 'subset': 1}, [('subset', [(1, 1)])], ['seconds'])
    """
    members = answer if isinstance(answer, dict) else {}
    if (reason := members.get(_DECLINED)) not in (None, False):
        raise NoAnswer("declined", _label(reason, 200) if isinstance(reason, str) else _DECLINED)
    names, most = _names(task), max(len(rows), largest) + _SPARE_VECTORS
    if same_set:
        most += _SPARE_PIECES
    reply = Reply({}, {}, [], [], [_label(name) for name in members if name not in names])
    for key, form in KEYS[task].items():
        # Solvers give an infinite value, or their last point, where there is no maximum.
        if reply.values.get("status", "optimal") != "optimal":
            break
        for name in (key, *form.aliases):
            if members.get(name) is not None:
                try:
                    _read(reply, key, form, members[name], rows, most)
                except InputError as error:
                    raise NoAnswer("nonsense", f"{name}: {error}") from None
    del reply.unknown[_MOST_UNKNOWN:]
    if not reply.values:
        given = "" if isinstance(answer, dict) else f"gave {_brief(answer)}, and so "
        others = f"; unknown: {with_guesses(reply.unknown, task)}" if reply.unknown else ""
        keys = ", ".join(KEYS[task])
        raise NoAnswer("nonsense", f"{given}reported none of the keys {keys}{others}")
    return reply


def with_guesses(unknown: Iterable[str], task: str) -> str:
    """The unknown keys, each with the key that it may be a slip for.

    >>> with_guesses(["Vertexes", "facets.vector", "seconds"], "facets")
    'Vertexes (vertices?), facets.vector (facets.vectors?), seconds'
    """
    keys = KEYS[task].items()
    known = [
        *_names(task),
        *(f"{k}.{part}" for k, key in keys if key.lists for part in _parts(key)),
    ]
    guesses = ((name, get_close_matches(name.lower(), known, 1, 0.75)) for name in unknown)
    return ", ".join(f"{name} ({close[0]}?)" if close else name for name, close in guesses)


def _label(text: str, most: int = 60) -> str:
    return text[:most] if text and text.isprintable() else ascii(text[:most])


def _brief(value: Any) -> str:
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return excerpt(value) if isinstance(value, str) else json.dumps(value)[:60]


def _single(kind: str, given: Any, width: int) -> Any:
    if kind == "truth":
        if given not in (True, False):
            raise InputError(f"{_brief(given)} is neither true nor false")
        return bool(given)
    if kind == "status":
        if given not in STATUSES:
            raise InputError(f"{_brief(given)} is none of {', '.join(STATUSES)}")
        return given
    lead, *entries = _vector([given], 2, 1) if kind == "number" else _vector(given, width, 1)
    numbers = tuple(Fraction(x, lead) for x in entries)
    return numbers[0] if kind == "number" else numbers


def _read(reply: Reply, key: str, form: Key, given: Any, rows: Matrix, most: int) -> None:
    if form.kind != "count":
        reply.values[key] = _single(form.kind, given, len(rows[0]))
        return
    if not form.lists or not isinstance(given, list | dict):
        given = {"k": given}
    elif isinstance(given, list):
        nested = given and isinstance(given[0], list) and "vectors" in form.lists
        given = {"vectors" if nested else form.lists[0]: given}
    strange = (part for part in given if part not in _parts(form))
    reply.unknown.extend(
        f"{key}.{_label(part)}" for part in strange if (part, given[part]) != ("rows", None)
    )
    lists = {part: _listed(given[part], most) for part in form.lists if given.get(part) is not None}
    sizes = list(map(len, lists.values()))
    matrices = []
    if "rows" in lists:
        indices: Iterable[int] = [_index(each, rows) for each in lists["rows"]]
        if key == "redundant":
            indices = _complement(list(indices), len(rows))
        matrices.append([primitive(rows[i]) for i in indices])
    if "vectors" in lists:
        matrices.append([_vector(each, len(rows[0]), form.lead) for each in lists["vectors"]])
    if "incidences" in lists:
        facets = (_listed(each, most) for each in lists["incidences"])
        reply.incidences.append([[_index(each, rows) for each in facet] for facet in facets])
    for size in sizes if given.get("k") is None else [_whole(given["k"]), *sizes]:
        if reply.values.setdefault(key, size) != size:
            raise InputError(f"is given both as {reply.values[key]} and as {size}")
    if given.get("lower_bound") is not None:
        reply.lower_bounds[key] = _whole(given["lower_bound"])
    for matrix in matrices:
        if (key, matrix) not in reply.matrices:
            reply.matrices.append((key, matrix))


def _complement(indices: list[int], count: int) -> list[int]:
    if len(set(indices)) < len(indices):
        raise InputError("lists an index twice")
    return sorted(set(range(count)).difference(indices))


def _whole(value: Any) -> int:
    if isinstance(value, int | float | str) and not isinstance(value, bool):
        number = rational(value)
        if number.denominator == 1 and 0 <= number < 2**63:
            return int(number)
    raise InputError(f"{_brief(value)} is not a whole number from 0")


def _listed(value: Any, most: int) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"expected a list, not {_brief(value)}")
    if len(value) > most:
        raise InputError(f"lists {len(value):,} vectors, but at most {most:,} are read")
    return value


def _index(value: Any, rows: Matrix) -> int:
    if (index := _whole(value)) >= len(rows):
        raise InputError(f"{index} is not an index of {len(rows)} rows; indices start at 0")
    return index


def _vector(value: Any, width: int, lead: int | None) -> Row:
    first = [] if lead is None else [lead]
    width -= len(first)
    if not isinstance(value, list) or len(value) != width:
        raise InputError(f"each vector must be a list of {width} numbers")
    for entry in value:
        if type(entry) not in (int, float, str):
            raise InputError(f"{_brief(entry)} is not a number")
    entries = [rational(entry) for entry in (*first, *value)]
    longest = bits(part for x in entries for part in x.as_integer_ratio())
    if longest > MAX_VECTOR_BITS or bits(vector := primitive(entries)) > MAX_VECTOR_BITS:
        raise InputError(f"a vector needs integers of more than {MAX_VECTOR_BITS:,} bits")
    return vector
