"""Random formulas, and what they give for unrounded values, at 60 digits and with no intervals."""

import operator
from fractions import Fraction

import mpmath

mp = mpmath.mp.clone()
mp.dps = 60
LEAVES = "abcd"


class Undefined:
    pass


class TooLarge(Exception):
    """For 60 digits to say how it is rounded."""


def number(x):
    return mp.mpf(Fraction(x).numerator) / Fraction(x).denominator


def draw(rng, names, depth):
    """A tree of tuples: the function, its arguments, and its weights or its one number."""
    if depth == 0 or rng.random() < 0.15:
        return rng.choice(names)
    function = rng.choice(list(ARITY))
    if function == "if":
        branches = [draw(rng, names, depth - 1) for _ in range(2)]
        return function, [condition(rng, names, depth - 1), *branches], None
    arguments = [draw(rng, names, depth - 1) for _ in range(ARITY[function] or rng.randint(1, 3))]
    if function in ("sum", "mean", "geomean"):
        pool = ["1", "1", "2", "0.35", "0.333", "0"] + ["-1"] * (function == "sum")
        return function, arguments, ["1"] + [rng.choice(pool) for _ in arguments[1:]]
    return function, arguments, rng.choice(NUMBERS.get(function, [None]))


def condition(rng, names, depth):
    if rng.random() < 0.3:
        return rng.choice(["and", "or"]), [condition(rng, names, 0) for _ in range(2)], None
    return rng.choice(list(COMPARISONS)), [draw(rng, names, depth), rng.choice(names)], None


COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
OPERATORS = ["+", "-", "*", "/", "and", "or", *COMPARISONS]
OF_COLUMN = ("rank", "percentile", "minmax", "zscore", "denserank", "quantile")
ARITY = {
    **dict.fromkeys(("sum", "mean", "geomean", "min", "max", "count")),
    **dict.fromkeys(("if", "clip"), 3),
    **dict.fromkeys(("+", "-", "*", "/", "fill"), 2),
    **dict.fromkeys(("^", "log", "exp", "sqrt", "round", "scale", "band", "times", "log10"), 1),
    **dict.fromkeys(OF_COLUMN, 1),
}
NUMBERS = {
    "^": ["2", "3", "-1", "-2", "0", "0.5", "1.5", "-0.25", "0.123"],
    "round": ["0", "1", "-1"],
    "times": ["-1", "0.3", "100"],
    "scale": [("1", "6"), ("8", "-2")],
    "band": [("2", "5", "7")],
    "quantile": ["0", "0.25", "0.5", "0.9", "1"],
    "rank": [None, None, "a"],
    "denserank": [None, "b"],
    "zscore": [None, "c"],
}


def text(tree):
    if isinstance(tree, str):
        return tree
    function, arguments, extra = tree
    parts = list(map(text, arguments))
    if function in OPERATORS:
        return f"({parts[0]} {function} {parts[1]})"
    if function == "^":
        return f"({parts[0]}^{extra})"
    if function == "times":
        return f"({extra} * {parts[0]})"
    if isinstance(extra, list):
        parts = [f"{part}: {weight}" for part, weight in zip(parts, extra, strict=True)]
    elif extra:
        parts += [extra] if isinstance(extra, str) else extra
    return f"{function}({', '.join(parts)})"


def values(tree, columns, groups, rng):
    """A value for each row: None for a gap, and ``Undefined`` where there is no result."""
    if isinstance(tree, str):
        return columns[tree]
    function, arguments, extra = tree
    below = [values(each, columns, groups, rng) for each in arguments]
    if function in OF_COLUMN:
        (column,) = below
        if extra in columns:
            column = [None if y is None else x for x, y in zip(column, columns[extra], strict=True)]
        peers = {
            key: [x for x, g in zip(column, groups, strict=True) if g == key and is_value(x)]
            for key in set(groups)
        }
        if function == "quantile":
            found = {key: quantile(xs, number(extra), rng) for key, xs in peers.items()}
            return [found[key] for key in groups]
        rows = zip(column, groups, strict=True)
        return [among(function, x, peers[g], rng) if is_value(x) else x for x, g in rows]
    return [in_row(function, row, extra) for row in zip(*below, strict=True)]


def is_value(x):
    return x is not None and x is not Undefined


def quantile(peers, share, rng):
    """By one of the rules that spreadsheets and statistics programs have."""
    if not (n := len(peers)):
        return None
    place = rng.choice([(n - 1) * share + 1, (n + 1) * share, n * share + 0.5])
    place, ordered = min(max(place, 1), n), [*sorted(peers), 0]
    below = int(place)
    return ordered[below - 1] + (place - below) * (ordered[below] - ordered[below - 1])


def among(function, x, peers, rng):
    """Ties are broken at random, since any rule that skips places must fit."""
    above = sum(y > x + 1e-45 for y in peers)
    below = sum(y < x - 1e-45 for y in peers)
    place = rng.randint(1 + above, len(peers) - below)
    if function == "denserank":
        return mp.mpf(1 + len({mp.nstr(y, 40) for y in peers if y > x + 1e-45}))
    if function == "rank":
        return mp.mpf(place)
    if max(peers) - min(peers) < 1e-45 and (function != "percentile" or len(peers) == 1):
        return Undefined
    if function == "percentile":
        return mp.mpf(len(peers) - place) / (len(peers) - 1)
    if function == "minmax":
        return (x - min(peers)) / (max(peers) - min(peers))
    mean = sum(peers) / len(peers)
    return (x - mean) / mp.sqrt(sum((y - mean) ** 2 for y in peers) / (len(peers) - 1))


def in_row(function, row, extra):
    if function == "fill":
        return row[1] if row[0] is None else row[0]
    if function == "if":
        return (row[1] if row[0] else row[2]) if is_value(row[0]) else row[0]
    if any(x is Undefined for x in row):
        return Undefined
    if function == "count":
        return mp.mpf(sum(x is not None for x in row))
    if ARITY.get(function, 2) is None:
        weights = map(number, extra or [1] * len(row))
        terms = [(w, x) for w, x in zip(weights, row, strict=True) if x is not None]
        return of_list(function, terms) if terms else None
    if any(x is None for x in row):
        return None
    try:
        result = of_values(function, *row, extra=extra)
    except ZeroDivisionError:
        return Undefined
    if not isinstance(result, mp.mpf) or mp.isinf(result):
        return Undefined
    if abs(result) > 1e12:
        raise TooLarge
    return result


def of_list(function, terms):
    if function in ("min", "max"):
        return (min if function == "min" else max)(x for _, x in terms)
    if function == "sum":
        return sum(w * x for w, x in terms)
    if not (whole := sum(w for w, _ in terms)):
        return None
    if function == "mean":
        return sum(w * x for w, x in terms) / whole
    if any(w and x < 0 for w, x in terms):
        return Undefined
    return mp.fprod(x ** (w / whole) for w, x in terms if w)


def of_values(function, x, y=None, z=None, *, extra):
    # 60 digits can leave a whole number a hair's breadth on the wrong side of a step.
    nudged = x + mp.mpf("1e-45")
    if function in COMPARISONS:
        return mp.mpf(COMPARISONS[function](0 if abs(x - y) < 1e-45 else x - y, 0))
    match function:
        case "and":
            return x * y
        case "or":
            return max(x, y)
        case "clip":
            return min(max(x, y), z)
        case "+":
            return x + y
        case "-":
            return x - y
        case "*":
            return x * y
        case "/":
            return x / y
        case "^":
            return x ** number(extra)
        case "times":
            return x * number(extra)
        case "round":
            return mp.floor(nudged * 10 ** number(extra) + 0.5) / 10 ** number(extra)
        case "scale":
            low, high = map(number, extra)
            return mp.mpf(min(max((x - low) / (high - low), 0), 1))
        case "band":
            return mp.mpf(1 + sum(nudged >= number(cut) for cut in extra))
    return getattr(mp, function)(x)
