"""That the metrics and the stated weights are the inputs and the weights of an index's formula."""

from fractions import Fraction
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import Rationals, Rejected, require
from exactcone.checker.formulas.expressions import Call, Expression, written
from exactcone.checker.formulas.index import Index
from exactcone.checker.formulas.intervals import GAP, Cell, point
from exactcone.checker.scores.domain import Domain

# An input's range must be narrower than this share of its spread, or its middle says little.
WIDEST_SHARE = Fraction(1, 4)
# The range of a root or a logarithm is narrower than this, and counts as one value.
NEGLIGIBLE_WIDTH = Fraction(1, 10**6)


class Origin(NamedTuple):
    """Whether the weights are exponents, and what is proven about the formula."""

    is_geometric: bool
    statements: list[str]


def check_top_formula(
    top: Any, tests: Any, metrics: Any, domain: Domain, stated: Rationals
) -> Origin:
    problem, name, lower_is_better, rows = read.fields(
        top, "index", "column", "lower_is_better", "rows"
    )
    index = Index(problem, domain.version, *read.texts([name]))
    statements = index.check(tests)
    is_published = name in index.table.columns
    require(is_published or domain.version > 3, "the score is no column")
    rows = read.indices(read.items(rows, domain.table.points), index.table.height)
    require(domain.labels == [index.table.labels[i] for i in rows], "the rows have other names")
    groups = problem["groups"]
    groups = groups and groups | {"values": [groups["values"][i] for i in rows]}
    require(metrics["groups"] == groups, "the rows are in other groups")

    core, direction = _inside(name, index)
    terms = _terms(core)
    factor = -direction if read.flag(lower_is_better) else direction
    signed = [weight * sign for weight, sign in zip(stated, domain.signs, strict=True)]
    require(signed == [factor * w for _, w in terms], "the weights are not those of the formula")
    source = "and not by the column" if is_published else "on behalf of"
    statements.append(
        f"Positions are by {written(core)}, {source} {name!r}. Rounding aside, its "
        f"formula {'rises' if direction > 0 else 'falls'} as that rises, and a "
        f"{'lower' if lower_is_better else 'higher'} {name!r} is taken to be better. Left out, "
        f"and no row's rival: {counted(index.table.height - len(rows), 'row')}."
    )
    for k, (term, _) in enumerate(terms):
        cells = index.as_written.cells(term)
        # In a sum, to pass over a gap is to take it as 0.
        gap = point(0) if core.definition.gaps == "skip" else GAP
        doubt = _check_values([gap if cells[i] == GAP else cells[i] for i in rows], k, domain)
        if term != domain.names[k] or doubt:
            middle = f", each the middle of a range under {show(_above(doubt))}" if doubt else ""
            statements.append(
                f"Metric {domain.names[k]!r} has the values of {written(term)}{middle}."
            )
    return Origin(core.definition.is_geometric, statements)


def _above(width: Fraction) -> Fraction:
    """A power of ten that exceeds it, and is more readable."""
    power = Fraction(1)
    while power <= width:
        power *= 10
    while power / 10 > width:
        power /= 10
    return power


def _inside(name: str, index: Index) -> tuple[Call, int]:
    """What a name is a monotone function of, and 1 if that function rises or -1 if it falls."""
    expression: Expression = name
    direction = 1
    while True:
        if isinstance(expression, str):
            formulas = [each for each in index.formulas if each.name == expression]
            everywhere = [each for each in formulas if len(each.rows) == index.table.height]
            require(everywhere, "the score has no one formula for all rows")
            expression = everywhere[0].expression
        elif not isinstance(expression, Call):
            raise Rejected("the score is a number")
        elif monotone := _monotone(expression):
            expression, slope = monotone
            direction *= 1 if slope > 0 else -1
        else:
            return expression, direction


def _varies(expression: Expression) -> bool:
    return isinstance(expression, str | Call)


def _monotone(call: Call) -> tuple[Expression, Fraction | int] | None:
    """The only argument that is no number, and a number with the sign of the function's slope."""
    function, arguments, weights, _ = call
    varying = [t for t, each in enumerate(arguments) if _varies(each)]
    if len(varying) != 1:
        return None
    if function == "+":
        slope = weights[varying[0]]
    else:
        slope = call.definition.order(*call.numbers) if varying == [0] else 0
    return (arguments[varying[0]], slope) if slope else None


def _terms(core: Call) -> list[tuple[Expression, Fraction | int]]:
    """Each input with its weight. A function that takes no weights has none."""
    function, arguments, weights, _ = core
    if core.definition.is_geometric and not weights:
        return _factors(core, 1)
    whole = sum(weights) if core.definition.is_mean else 1
    terms = zip(arguments, weights, strict=False)
    return [(x, Fraction(w, whole)) for x, w in terms if _varies(x) or function != "+"]


def _factors(
    expression: Expression, power: Fraction | int
) -> list[tuple[Expression, Fraction | int]]:
    if isinstance(expression, Call):
        exponents = expression.definition.exponents(*expression.numbers)
        if pairs := list(zip(expression.arguments, exponents, strict=False)):
            return [each for base, p in pairs for each in _factors(base, power * p)]
    return [(expression, power)]


def _check_values(cells: list[Cell], k: int, domain: Domain) -> Fraction:
    """Each value of a metric is the middle of its cell. The widest cell's width is returned."""
    numerators, scale = domain.table.columns[k], domain.table.denominators[k] * domain.signs[k]
    widest = Fraction(0)
    for row, cell in enumerate(cells):
        if row in domain.gaps[k] or isinstance(cell, str):
            require(row in domain.gaps[k] and cell == GAP, "a metric has other gaps than its input")
            continue
        low, high, denominator = cell
        is_middle = (low + high) * scale == 2 * denominator * numerators[row]
        require(is_middle, "a metric has other values than its input")
        if low < high:
            widest = max(widest, Fraction(high - low, denominator))
    if widest > NEGLIGIBLE_WIDTH:
        present = [x for row, x in enumerate(numerators) if row not in domain.gaps[k]]
        spread = Fraction(max(present) - min(present), domain.table.denominators[k])
        require(widest <= WIDEST_SHARE * spread, "an input is too uncertain to rank by")
    return widest
