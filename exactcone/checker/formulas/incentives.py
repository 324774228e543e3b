"""What a rating rewards. One rule proves all but the directions: change a value, and evaluate."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product
from math import prod
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import require
from exactcone.checker.formulas.definition import DOWN, EITHER, UP, Signs
from exactcone.checker.formulas.expressions import (
    Formula,
    among_in,
    whole_column_arguments,
    written,
)
from exactcone.checker.formulas.intervals import GAP, UNDEFINED, Cell, between, point
from exactcone.checker.formulas.rating import LEFT_OUT, Metric, Rating, Standing
from exactcone.checker.formulas.trends import trends
from exactcone.checker.formulas.words import grouping

# So many scores may be computed in trying every combination.
MAX_COMBINATIONS = 100_000
_DIRECTIONS: dict[Signs, str] = {frozenset(): "neither", UP: "higher", DOWN: "lower"}
_FAVOURS = {
    "higher": "never gets worse as it rises",
    "lower": "never gets better as it rises",
    "neither": "does not depend on its value",
    "mixed": "can get both better and worse as it rises",
    "undecided": "is not proven to have a direction in it",
}
_LISTS = ("gains", "needs", "may_fall_to", "without")
_KEYS = ("name", "direction", "higher", "lower", "deviation", "lifted", "withholders", "open")

Value = Fraction | int | None
Outcome = Standing | str | None


def check_incentives(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``incentives``."""
    rating = Rating(problem, version)
    left_out, scores, listed = read.fields(claims, "left_out", "scores", "metrics")
    left_out = [
        read.indices(rows, rating.table.height) for rows in read.fields(left_out, *LEFT_OUT)
    ]
    require(left_out == list(rating.left_out.values()), "other rows are left out")
    standings = [rating.sign * each.best for each in rating.standings.values()]
    require(read.rationals(scores) == standings, "a row has another score")
    ranges = {each.name: between(each.low, each.high) for each in rating.metrics}
    trend = trends(rating.frozen, rating.formulas, ranges, rating.table.height)[rating.score]
    possible = [
        {rating.sign * s for s in trend.slopes.get(each.name, ())} for each in rating.metrics
    ]
    if read.flag(*read.fields(evidence, "combinations")):
        possible = list(map(set.intersection, possible, _by_combinations(rating)))
    statements = _givens(rating)
    listed = read.items(listed, len(possible))
    for metric, signs, claim in zip(rating.metrics, possible, listed, strict=True):
        with read.within(f"metric {metric.name!r}"):
            statements.append(_check_metric(rating, metric, frozenset(signs), claim))
    return statements


def _by_combinations(rating: Rating) -> list[set[int]]:
    """For each metric, the signs that a change in the score may have, over all whole values."""
    metrics, settings = rating.metrics, set(rating.settings.values())
    require(rating.is_whole, "combinations are tried of values that are not whole")
    sizes = [int(each.high - each.low) + 2 for each in metrics]
    read.limit(prod(sizes) * len(settings), MAX_COMBINATIONS, "combinations")
    options = ([GAP, *map(point, range(int(x.low), int(x.high) + 1))] for x in metrics)
    columns = list(zip(*product(*options), strict=True))
    changes = {each.name: cells for each, cells in zip(metrics, columns, strict=True)}
    found: list[set[int]] = [set() for _ in metrics]
    for row in settings:
        scores = _scores(rating, row, changes)
        for j, signs in enumerate(found):
            stride = prod(sizes[j + 1 :])
            for start in (t for t, cell in enumerate(columns[j]) if cell == GAP):
                line = scores[start + stride : start + stride * sizes[j] : stride]
                signs.update(_changes(rating, line))
    return found


def _scores(rating: Rating, row: int, changes: dict[str, Any]) -> list[Cell]:
    """One row's score in each of some trials."""
    count = len(changes[rating.metrics[0].name])
    moved = rating.frozen.moved(rating.score, [row] * count, changes)
    return [moved.get(t, rating.scores[row]) for t in range(count)]


def _changes(rating: Rating, scores: Sequence[Cell]) -> Iterator[int]:
    """The signs that the changes along a line of scores may have. Better is positive."""
    if UNDEFINED in scores:
        yield from EITHER
    for a, b in pairwise(rating.standing(x) for x in scores if not isinstance(x, str)):
        if b.best > a.worst:
            yield 1
        if b.worst < a.best:
            yield -1


def _check_metric(rating: Rating, metric: Metric, possible: Signs, claim: Any) -> str:
    name, direction, higher, lower, deviation, lifted, withholders, open_rows, *lists = read.fields(
        claim, *_KEYS, *_LISTS
    )
    require(name == metric.name, "it has another name")
    pairs = {way: pair for way, pair in ((1, higher), (-1, lower)) if pair is not None}
    for way, pair in pairs.items():
        _check_pair(rating, metric, way, pair)
    proven = _DIRECTIONS.get(possible, "mixed" if len(pairs) == 2 else "undecided")
    require(direction == proven, "the direction is another")
    (deviation,) = read.rationals([deviation])
    require(deviation == metric.deviation * metric.step, "the deviation is another")

    rows = [row for row in rating.standings if metric.values[row] is not None]

    def with_twins(chosen: set[int]) -> list[int]:
        return [row for row in rows if rating.twins[row] in chosen]

    gains, needs, falls = (_entries(rating, metric, each) for each in lists[:3])
    lifts = with_twins(_check_gains(rating, metric, gains))
    require(read.count(lifted) == len(lifts), "other rows are lifted")
    _check_needs(rating, metric, needs)
    _check_falls(rating, metric, falls)
    sure, unsure = set[int](), set[int]()
    if is_tested := len(rows) < len(rating.standings):
        sure, unsure = _check_without(rating, metric, _entries(rating, metric, lists[3]))
    else:
        read.absent(lists[3])
    gaining, perhaps = (read.indices(x, rating.table.height) for x in (withholders, open_rows))
    require(gaining == with_twins(sure), "other rows gain by a gap")
    require(perhaps == with_twins(unsure), "the gain by a gap is open in other rows")

    said = f"{name!r} moves in steps of {show(metric.step)}. "
    said += f"In the judged rows, the score {_FAVOURS[proven]}"
    can_pay = "; for some values of the metrics, getting worse in it betters the score."
    said += can_pay if -metric.sign in pairs else "."
    if not is_tested:
        return f"{said} No judged row lacks it, so its absence is not tested."
    return (
        f"{said} Rows that surely gain if it is missing: {len(gaining):,}. "
        f"Others that may: {len(perhaps):,}."
    )


def _values(texts: Any, length: int) -> list[Value]:
    """Rationals and nulls. Few of them differ, so each is read once."""
    present = list(set(read.texts([x for x in read.items(texts, length) if x is not None])))
    return list(map(dict(zip(present, read.rationals(present), strict=True)).get, texts))


def _entries(rating: Rating, metric: Metric, texts: Any) -> list[tuple[int, Value]]:
    """A list's entries for the rows that have the metric, each under its twin and only once."""
    found, values = {}, _values(texts, len(rating.standings))
    for row, value, text in zip(rating.standings, values, texts, strict=True):
        if metric.values[row] is None:
            read.absent(value)
        else:
            found[rating.twins[row], text] = value
    return [(row, value) for (row, _), value in found.items()]


def _check_pair(rating: Rating, metric: Metric, way: int, pair: Any) -> None:
    """A row with some values, whose score is surely better after one has moved in this way."""
    row, values, to, *claimed = read.fields(pair, "row", "values", "to", "before", "after")
    require(read.count(row) in rating.standings, "a pair is in no judged row")
    start = dict(zip(rating.metrics, _values(values, len(rating.metrics)), strict=True))
    own, (value,) = start[metric], read.rationals([to])
    require(own is not None and way * (value - own) > 0, "a pair does not move in its way")
    changes = {}
    for each, x in start.items():
        both = x, value if each is metric else x
        is_inside = all(y is None or each.low <= y <= each.high for y in both)
        require(is_inside, "a pair is out of range")
        are_whole = all(y is None or y.denominator == 1 for y in both)
        require(are_whole or not rating.is_whole, "a pair has a value that is not whole")
        changes[each.name] = [GAP if y is None else point(y) for y in both]
    found = [rating.standing(x) for x in _scores(rating, row, changes) if not isinstance(x, str)]
    require(len(found) == 2 and found[0].best < found[1].worst, "a pair does not better the score")
    scores = [rating.sign * found[0].best, rating.sign * found[1].worst]
    require(read.rationals(claimed) == scores, "a pair has other scores")


def _rises(rating: Rating, row: int, new: Outcome) -> bool:
    return isinstance(new, Standing) and new.worst_level > rating.standings[row].best_level


def _keeps(rating: Rating, row: int, new: Outcome) -> bool:
    if isinstance(new, Standing):
        return new.worst_level >= rating.standings[row].best_level
    return new is None


def _after(
    rating: Rating, metric: Metric, moves: Sequence[tuple[int, int]]
) -> list[tuple[int, Outcome]]:
    """Each row with its outcome, once it has moved by a number of steps."""
    outcomes = rating.tried(metric, [(row, metric.after(row, steps)) for row, steps in moves])
    return [(row, new) for (row, _), new in zip(moves, outcomes, strict=True)]


def _least(rating: Rating, row: int, new: Outcome) -> Fraction | None:
    """The worst that the new score can be, where the old one counts at its best."""
    if isinstance(new, Standing):
        return new.worst
    return rating.standings[row].best if new is None else None


def _check_gains(rating: Rating, metric: Metric, entries: list[tuple[int, Value]]) -> set[int]:
    """Return the rows that one standard deviation lifts."""
    found = _after(rating, metric, [(row, metric.sign * metric.deviation) for row, _ in entries])
    for (row, new), (_, gain) in zip(found, entries, strict=True):
        claimed = None if gain is None else rating.standings[row].best + gain
        require(claimed == _least(rating, row, new), "a gain is another")
    return {row for row, new in found if _rises(rating, row, new)}


def _check_needs(rating: Rating, metric: Metric, entries: list[tuple[int, Value]]) -> None:
    enough, short = [], []
    for row, value in entries:
        if value is None:
            short += [(row, way * metric.most_steps) for way in EITHER]
        else:
            steps = metric.steps_to(row, value)
            enough.append((row, steps))
            short.append((row, steps - 1 if steps > 0 else steps + 1))
    reached = (_rises(rating, *each) for each in _after(rating, metric, enough))
    require(all(reached), "a value does not reach a better level")
    reached = (_rises(rating, *each) for each in _after(rating, metric, short))
    require(not any(reached), "less is needed for a better level")


def _check_falls(rating: Rating, metric: Metric, entries: list[tuple[int, Value]]) -> None:
    free, costly, worse = [], [], -metric.sign
    for row, value in entries:
        require(value is not None, "a row has no value to fall to")
        steps = metric.steps_to(row, value or 0)
        require(worse * steps >= 0, "a fall is to a better value")
        free += [(row, each) for each in {worse, steps} if steps]
        costly += [(row, steps + worse)] if metric.after(row, steps + worse) != value else []
    kept = (_keeps(rating, *each) for each in _after(rating, metric, free))
    require(all(kept), "a fall does not keep the level")
    kept = (_keeps(rating, *each) for each in _after(rating, metric, costly))
    require(not any(kept), "a further fall keeps the level")


def _check_without(
    rating: Rating, metric: Metric, entries: list[tuple[int, Value]]
) -> tuple[set[int], set[int]]:
    """Return the rows that surely gain without the metric, and the others that may."""
    sure, unsure = set(), set()
    outcomes = rating.tried(metric, [(row, None) for row, _ in entries])
    for (row, score), new in zip(entries, outcomes, strict=True):
        claimed = None if score is None else rating.sign * score
        require(claimed == _least(rating, row, new), "a score without it is another")
        if _rises(rating, row, new):
            sure.add(row)
        elif new == UNDEFINED or (
            isinstance(new, Standing) and new.best_level > rating.standings[row].worst_level
        ):
            unsure.add(row)
    return sure, unsure


def _formula(formula: Formula) -> str:
    name, expression, rows, condition = formula
    if condition is None:
        return f"{name!r} = {written(expression)}."
    return (
        f"{name!r} = {written(expression)}, on {counted(len(rows), 'row')} that the certificate "
        f"describes as {condition!r}, whatever values they are given."
    )


def _peers(rating: Rating) -> list[str]:
    """Which rows a function of a whole column looks at, where those are not simply all."""
    statements = []
    if rating.table.by is not None:
        statements.append(
            f"A function of a whole column is taken group by group{grouping(rating.table)}. "
            "A row stays in its group whatever values it is given."
        )
    if any(whole_column_arguments(each.expression) for each in rating.formulas):
        statements.append(
            "A function of a whole column looks at no row in which its argument has no value, "
            "even if a result is published for that row."
        )
    for name, rows in rating.frozen.held.items():
        if rows:
            statements.append(
                f"In {counted(len(rows), 'row')}, {name!r} is published although its formulas give "
                "no value, and the published one is used. If a row's score is made from such a "
                "value of its own, it counts as having no sure score."
            )
    for each in rating.formulas:
        if each.name in among_in(each.expression):
            statements.append(
                f"The rows that have {each.name!r} are those for which it is published, whatever "
                "values they are given."
            )
    return list(dict.fromkeys(statements))


def _givens(rating: Rating) -> list[str]:
    origin = {"stated": "states the formulas", "found": "found the formulas in the table"}
    signs = {rating.score: rating.sign} | {each.name: each.sign for each in rating.metrics}
    lower = ", ".join(repr(name) for name, sign in signs.items() if sign < 0) or "nothing"
    gain = "a better whole score" if rating.is_scale else "any better score"
    if rating.cuts:
        gain = f"a better level, where the cuts are {', '.join(map(show, rating.cuts))}"
    fit = "exactly" if rating.is_exact else "within rounding"
    stands = ""
    if rating.score in rating.table.columns and rating.is_exact:
        stands = " If a row's published score is in its range, the range shrinks to that."
    elif rating.score in rating.table.columns and rating.cuts:
        stands = " A row has its published level if its range reaches that, and the range stays."
    unpublished, no_score, misfit = map(len, rating.left_out.values())
    return [
        rating.table.describe(),
        f"The certificate's author {origin[rating.source]}. That they are the publisher's is not "
        "checked, and all that follows holds only under them. Nothing is proven about what any "
        "row has done.",
        *map(_formula, rating.formulas),
        f"The score {rating.score!r} is computed from the metrics as they are written. Lower is "
        f"better in {lower}. To gain is to reach {gain}. One value of one row changes at a time, "
        "within its column's range, and the values that a function of a whole column looks at stay "
        "as they are computed from the table.",
        "A direction, and an example of one, is about a judged row that is given any values in the "
        "ranges and any gaps, not only its own.",
        *_peers(rating),
        f"Rows judged: {len(rating.standings):,}. Left out: {unpublished:,} with no published "
        f"score, {no_score:,} for which the formulas give no sure one, and {misfit:,} whose "
        f"published score or level they are not shown to give {fit}.",
        "Roots, logarithms, exponentials and z-scores are computed from ranges with "
        f"{rating.grid.places} decimals. A tie gives a range too, and so does a quantile that lies "
        "between two values. Where it is open whether a value under a root is negative, it is "
        f"taken not to be.{stands}",
        *["The metrics are whole numbers, and only those count."] * rating.is_whole,
        "A judged row's listed score is the best in its range. For each metric that it has, a "
        "listed gain is the least from there, and the score without the metric is the worst in its "
        "range, unless the row's own is sure to stay. A value that is needed surely gains, and the "
        "step before it does not surely gain; where none is listed, neither end of the metric's "
        "range does. A value to fall to surely loses nothing, and the step after it may lose.",
    ]
