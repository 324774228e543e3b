"""A table whose rows follow several formulas, as when an index changes its weights one year."""

from collections.abc import Iterator, Sequence

from exactcone.formulas.expression import WeightedSum
from exactcone.formulas.policy import few
from exactcone.scores.claims.formula_fits import Fit, complete_rows
from exactcone.scores.claims.formula_recovery import recover

_MOST_FORMULAS = 30
_MOST_FAILURES = 2


def is_followed(fit: Fit, stated: WeightedSum | None) -> bool:
    """Whether the rows follow the formula, but for a few."""
    return fit.nearly_holds if fit.formula == stated else fit.is_followed


def divided(whole: Fit, stated: WeightedSum | None) -> list[Fit]:
    """Parts that explain the misfits of the whole table, or none. Where stated weights fail
    throughout, the one part is the table, with the weights that it does follow.
    """
    options = []
    for parts in filter(None, _divisions(whole, stated) if whole.misfits else ()):
        if not any(part.misfits for part in parts):
            return parts
        options.append(parts)
    return min(options, key=lambda parts: sum(len(part.misfits) for part in parts), default=[])


def _divisions(whole: Fit, stated: WeightedSum | None) -> Iterator[list[Fit]]:
    published, rows = whole.published, list(whole.misses)
    for groups in _groupings(whole, stated):
        yield _by_groups(whole, groups, stated)
    if stated and not whole.nearly_holds and (found := recover(published, rows).fit).is_followed:
        yield [found]
    # The table may mix editions although no column was said to tell them apart.
    enough = 3 * published.domain.width + 10 <= len(whole.misfits) <= len(rows) // 2
    if enough and whole.is_sharp:
        other = recover(published, whole.misfits).fit
        if other.is_followed and other.formula.weights != whole.formula.weights:
            moved = set(whole.misfits).difference(other.misfits)
            yield [whole.on([i for i in rows if i not in moved]), other.on(sorted(moved))]


def _groupings(whole: Fit, stated: WeightedSum | None) -> Iterator[list[list[int]]]:
    domain = whole.published.domain
    if periods := domain.problem.get("periods"):
        members: dict[int, list[int]] = {}
        for i, position in enumerate(periods["positions"]):
            members.setdefault(position, []).append(i)
        yield list(members.values())
    if len(domain.groups) > 1:
        yield domain.groups
    complete = complete_rows(domain) if domain.incomplete else []
    if complete and is_followed(whole.on(complete), stated):
        yield [complete, sorted(domain.incomplete)]


def _by_groups(first: Fit, groups: list[list[int]], stated: WeightedSum | None) -> list[Fit]:
    """Each group goes to the formula that it misses least. One that misses them all in many of
    its rows gets a formula of its own, the largest group first, or else joins the unexplained.
    """
    published, fits, failures = first.published, [first], 0
    groups = sorted(groups, key=len, reverse=True)
    counts, owners = _counts(first, groups), [0] * len(groups)

    def is_broken(g: int) -> bool:
        return counts[g] > few(len(groups[g])) and len(groups[g]) > published.domain.width + 3

    for g, rows in enumerate(groups):
        if is_broken(g) and len(fits) <= _MOST_FORMULAS and failures < _MOST_FAILURES + len(fits):
            found = recover(published, rows).fit
            if not found.is_followed:
                failures += 1
                continue
            fits.append(published.fit(found.formula, list(first.misses)))
            for t, count in enumerate(_counts(fits[-1], groups)):
                if count < counts[t] and count <= few(len(groups[t])):
                    counts[t], owners[t] = count, len(fits) - 1
    members: dict[int | None, list[int]] = {}
    for g, rows in enumerate(groups):
        members.setdefault(None if is_broken(g) else owners[g], []).extend(rows)
    unexplained = members.pop(None, [])
    parts = [fits[t or 0].on(sorted(rows)) for t, rows in members.items()]
    parts.sort(key=lambda part: (part.formula != stated, -len(part.misses)))
    parts += [first.on(sorted(unexplained))] if unexplained else []
    large = (part for part in parts if len(part.misses) > published.domain.width + 3)
    return parts if len(parts) > 1 and any(is_followed(part, stated) for part in large) else []


def _counts(fit: Fit, groups: Sequence[Sequence[int]]) -> list[int]:
    misfits = set(fit.misfits)
    return [len(misfits.intersection(rows)) for rows in groups]
