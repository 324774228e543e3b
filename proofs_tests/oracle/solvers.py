"""Right implementations of the oracle's tasks, and wrong ones that are made from them.

Each takes rows and returns a reply. The right ones give exact numbers, which ``rounded`` rounds.
All but that for ranks rest on cddlib, and so choose other representatives than the suite's answers.
"""

from fractions import Fraction
from functools import cache

import numpy as np

import exactcone
from proofs_tests import definitions as by


def _exact(function):
    remembered = cache(function)
    return lambda rows: remembered(tuple(tuple(map(Fraction, map(float, row))) for row in rows))


def _converted(kind, rows):
    result = by.cdd_converted(kind, rows)
    listed = by.cdd_rows(result)
    linear = [listed[i] for i in sorted(result.lin_set)]
    return linear, [row for row in listed if row not in linear]


def _direction(vector):
    return [x / max(map(abs, vector)) for x in vector]


def _height(row, point):
    return row[0] + by.dot(row[1:], point)


@_exact
def vertices(rows):
    lines, others = _converted("H", [*rows, (1, *[0] * len(rows[0][1:]))])
    points = [[x / row[0] for x in row[1:]] for row in others if row[0]]
    # For a cone, cddlib may leave out the apex.
    if not points and all(row[0] >= 0 for row in rows):
        points = [[Fraction(0)] * len(rows[0][1:])]
    return {
        "empty": not points,
        "vertices": points,
        "rays": [_direction(row[1:]) for row in others if points and not row[0]],
        "lines": [_direction(row[1:]) for row in lines if points],
    }


@_exact
def facets(points):
    equations, others = _converted("V", [(1, *point) for point in points])
    walls = [row for row in others if any(_height(row, point) == 0 for point in points)]
    on = {point: {row for row in walls if _height(row, point) == 0} for point in points}
    return {
        "affine_dimension": len(points[0]) - len(equations),
        "facets": list(map(_direction, walls)),
        "vertices": [list(p) for p in on if not any(on[p] < on[q] for q in on)],
    }


@_exact
def redundant(rows):
    kept = list(range(len(rows)))
    for i in range(len(rows)):
        others = [(1, *[0] * len(rows[0][1:])), *(rows[k] for k in kept if k != i)]
        if by.generates(others, [rows[i]], len(rows[0])):
            kept.remove(i)
    return {"kept": kept, "redundant": [i for i in range(len(rows)) if i not in kept]}


@_exact
def membership(rows):
    return {"inside": by.generates(rows[1:], rows[:1], len(rows[0]))}


def optimal_vertices(rows):
    objective, found = list(map(Fraction, rows[0])), vertices([np.eye(len(rows[0]))[0], *rows[1:]])
    heights = [_height(objective, point) for point in found["vertices"]]
    return [p for p, h in zip(found["vertices"], heights, strict=True) if h == max(heights)]


@_exact
def lp(rows):
    found, slopes = vertices([np.eye(len(rows[0]))[0], *rows[1:]]), rows[0][1:]
    if found["empty"]:
        return {"status": "infeasible"}
    if any(by.dot(slopes, ray) > 0 for ray in found["rays"]):
        return {"status": "unbounded"}
    if any(by.dot(slopes, line) for line in found["lines"]):
        return {"status": "unbounded"}
    point = optimal_vertices(rows)[-1]
    return {"status": "optimal", "value": _height(rows[0], point), "point": point}


@_exact
def ranks(rows):
    found = exactcone.ranks(rows, method="exact").to_json()
    lists = {
        key: [_direction(list(map(Fraction, vector))) for vector in found[key]["vectors"]]
        for key in ("subset", "generating", "cone")
    }
    return {key: found[key] for key in ("rank", "lineality", "pointed")} | lists


RIGHT = {
    "ranks": ranks,
    "facets": facets,
    "vertices": vertices,
    "redundant": redundant,
    "membership": membership,
    "lp": lp,
}


def mapped(change, value):
    """The reply, or a part of it, with each of its rational numbers changed."""
    if isinstance(value, dict):
        return {key: mapped(change, each) for key, each in value.items()}
    if isinstance(value, list):
        return [mapped(change, each) for each in value]
    return change(value) if isinstance(value, Fraction) else value


def single(x):
    with np.errstate(over="ignore"):
        return float(np.float32(np.clip(float(x), -3e38, 3e38)))


def rounded(task, to=float):
    return lambda rows: mapped(to, RIGHT[task](rows))


def _spoiled(task, key, spoil):
    """It reports only that key, and the status that goes with it."""

    def implementation(rows):
        reply = rounded(task)(rows)
        kept = {name: reply[name] for name in ("status",) if name in reply}
        return kept | ({key: spoil(reply[key])} if key in reply else {})

    return implementation


def _each(change):
    return lambda value: change(np.array(value, float)).tolist()


def _on_input(task, change):
    return lambda rows: rounded(task)(change(np.array(rows)))


def _to_an_epsilon(rows):
    return np.where(abs(rows) < 1e3, rows.clip(-1e3, 1e3).round(12), rows)


_OF_NUMBERS = {
    "doubled": _each(lambda x: 2 * x),
    "scaled slightly": _each(lambda x: x * (1 + 1e-7)),
    "shifted": _each(lambda x: x + 1e-6),
    "negated": _each(np.negative),
    "in single precision": lambda value: np.vectorize(single, otypes=[float])(value).tolist(),
    "zero below an epsilon": _each(lambda x: np.where(abs(x) < 1e-12, 0, x)),
}
_OF_LISTS = {
    "lost a row": lambda rows: rows[1:],
    "has a row in place of another": lambda rows: [*rows[-1:], *rows[1:]],
}
_CONSTANTS = {
    "ranks": {"rank": 3, "lineality": 0, "pointed": True, "subset": 4, "generating": 4, "cone": 4},
    "facets": {"affine_dimension": 3, "facets": 6, "vertices": 8},
    "vertices": {"empty": False, "vertices": 6, "rays": 0, "lines": 0},
    "redundant": {"kept": 8, "redundant": 0},
    "membership": {"inside": True},
    "lp": {"status": "optimal", "value": 0},
}


def _wrong():
    points = [("vertices", "vertices"), ("facets", "vertices"), ("lp", "point"), ("lp", "value")]
    for task, key in points:
        for name, spoil in _OF_NUMBERS.items():
            yield task, f"{key} {name}", _spoiled(task, key, spoil)
    directions = [("facets", "facets"), ("vertices", "rays"), ("ranks", "generating")]
    for task, key in directions:
        for name in "shifted", "negated", "in single precision":
            yield task, f"{key} {name}", _spoiled(task, key, _OF_NUMBERS[name])
    for task, key in [*points[:2], *directions, ("vertices", "lines"), ("redundant", "kept")]:
        for name, spoil in _OF_LISTS.items():
            yield task, f"{key} {name}", _spoiled(task, key, spoil)
    yield "vertices", "lines shifted", _spoiled("vertices", "lines", _OF_NUMBERS["shifted"])
    for task, constants in _CONSTANTS.items():
        for key, value in constants.items():
            yield task, f"{key} constant", lambda rows, reply={key: value}: reply
        in_single = np.vectorize(single, otypes=[float])
        yield task, "input in single precision", _on_input(task, in_single)
        yield task, "input rounded to an epsilon", _on_input(task, _to_an_epsilon)
    yield "facets", "never flat", lambda rows: {"affine_dimension": len(rows[0])}
    yield "lp", "minimises", _on_input("lp", lambda rows: np.vstack([-rows[:1], rows[1:]]))


WRONG = {f"{task}: {name}": (task, implementation) for task, name, implementation in _wrong()}
