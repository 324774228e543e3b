"""A certificate of kind ``positions``: how far each row's position can move under other weights."""

from fractions import Fraction
from operator import mul
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Columns, Row, cleared, collect
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.positions.rivals import Ends, Rivals, slot_size
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.fits import check_formula
from exactcone.checker.scores.given import read_score
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.words import formulas

GRID = 2**16
_MOST_NAMED = 20
_PLACES = ("best_bound", "best", "position", "worst", "worst_bound")


def check_positions(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    metrics, score, share = read.fields(problem, "metrics", "score", "vary")
    formula, listed = read.fields(claims, "formula", "rows")
    fit, units, trees = read.fields(evidence, "formula", "units", "rows")
    domain = Domain(metrics, None, version, rows_suffice=True)
    require(not domain.kind.one_way, "moves have no positions")
    stated, origin = _stated(score, formula, fit, domain)
    allowed = _Allowed(stated, share, units)
    rows, ends = allowed.box(domain)
    size = slot_size(rows, ends)
    groups = [_Group(members, domain, rows, ends, size) for members in domain.pairing.groups]
    group_of = {i: group for group in groups for i in group.members}

    found: dict[int, list[int]] = {}
    listed = read.items(listed)
    for claim, proof in zip(listed, read.items(trees, len(listed)), strict=True):
        row, *places, best, worst = read.fields(
            claim, "row", *_PLACES, "best_weights", "worst_weights"
        )
        require(read.index(row, len(rows)) not in found, "a row is claimed twice")
        found[row], group = list(map(read.count, places)), group_of[row]
        with read.within(f"row {row + 1}"):
            tried = allowed.read(best, domain), stated, allowed.read(worst, domain)
            attained = [group.position(row, weights) for weights in tried]
            require(attained == places[1:4], "the weights give another position")
            require(places == sorted(places), "the positions are out of order")
            ahead, behind = read.fields(proof, "best", "worst")
            group.rivals.check_count(ahead, row, True, places[0] - 1)
            group.rivals.check_count(behind, row, False, 1 + len(group.members) - places[4])
            require(places[0] > 0 and places[4] <= len(group.members), "a bound is no position")
    require(found, "no row is claimed")
    return [domain.describe(), *origin, allowed.words, *_statements(found, domain)]


def _stated(score: Any, formula: Any, fit: Any, domain: Domain) -> tuple[Rationals, list[str]]:
    """The weights that are varied, and where they come from."""
    given, columns, _ = read_score(score, domain)
    require(len(given.weights) + len(columns) == 1, "positions are by one score")
    if given.published is None:
        read.absent(formula)
        read.absent(fit)
        return given.weights[0], [f"The stated design {formulas(given)}"]
    with read.within("formula"):
        statements = check_formula(formula, fit, domain, given.published)
    whole = formula["whole"]
    require(formula["source"] == "recovered", "the formula is not a recovered one")
    require(whole["fits"] or whole["misfits"], "the published score is no weighted sum")
    weights = domain.oriented(whole["weights"])
    return weights, [
        f"The published score is {columns[0]!r}.",
        *statements,
        f"Positions are by that formula, and not by the column. The stated design "
        f"{formulas(Score(domain, [weights]))}",
    ]


class _Allowed:
    """The set of weights: within a share of the stated ones, or any."""

    def __init__(self, stated: Rationals, share: Any, units: Any) -> None:
        require(any(stated), "all stated weights are zero")
        self._stated = self._units = stated
        self._share = None if share == "any" else read.rationals([share])[0]
        if self._share is None:
            require(min(stated) >= 0, "a stated weight is negative")
            self._units = read.rationals(units, len(stated))
            require(min(self._units) > 0, "a unit is not positive")
            self.words = "Allowed are all weights that sum to 1 and count no metric against a row."
        else:
            read.absent(units)
            require(0 <= self._share < 1, "the share by which weights vary is out of range")
            low, high = show(1 - self._share), show(1 + self._share)
            self.words = f"Allowed is each stated weight times any factor from {low} to {high}."

    def read(self, value: Any, domain: Domain) -> Rationals:
        weights = domain.oriented(value)
        if self._share is None:
            require(min(weights) >= 0 and sum(weights) == 1, "the weights are not allowed")
        else:
            pairs = zip(weights, self._stated, strict=True)
            near = (max(w - s, s - w) <= self._share * max(s, -s) for w, s in pairs)
            require(all(near), "a weight varies by too much")
        return weights

    def box(self, domain: Domain) -> tuple[list[Row], Ends]:
        """Rows and a box, such that point·row is a multiple of the row's score for some allowed
        weights, and all allowed weights have such a point.
        """
        table, varied = domain.table, [j for j, unit in enumerate(self._units) if unit]
        factors, _ = cleared([Fraction(self._units[j], table.denominators[j]) for j in varied])
        rows = zip(*(table.columns[j] for j in varied), strict=True)
        p, q = (1, 1) if self._share is None else self._share.as_integer_ratio()
        ends = [(q - p) * GRID] * len(varied) + [(q + p) * GRID] * len(varied)
        return collect(tuple(map(mul, row, factors)) for row in rows), ends


class _Group:
    """Rows that are ranked among themselves."""

    def __init__(self, members: list[int], domain: Domain, rows: list[Row], ends: Ends, size: int):
        self.members, self._table = members, domain.table
        self.rivals = Rivals(members, rows, ends, size)
        columns = [[column[i] for i in members] for column in self._table.columns]
        self._product = Columns([*columns, [1] * len(members)], len(members))

    def position(self, row: int, weights: Rationals) -> int:
        factors, _ = cleared(list(map(Fraction, weights, self._table.denominators)))
        own = sum(x * column[row] for x, column in zip(factors, self._table.columns, strict=True))
        return 1 + self._product.negatives([*(-x for x in factors), own]).count(1)


def _statements(found: dict[int, list[int]], domain: Domain) -> list[str]:
    closed = sum(a == b and c == d for a, b, _, c, d in found.values())
    statements = [
        "A row's position is 1 plus the number of rows that it is compared with and that have a "
        f"strictly higher score. For {counted(len(found), 'row')}, the certificate has allowed "
        "weights that give a best and a worst position, and bounds that no allowed weights pass. "
        f"For {closed:,} of them, both bounds are attained."
    ]
    for row in sorted(found, key=lambda i: found[i][2])[:_MOST_NAMED]:
        low, best, position, worst, high = found[row]
        statements.append(
            f"{repr(domain.labels[row]) if domain.labels else f'Row {row + 1}'} has position "
            f"{position:,}, attains {best:,} and {worst:,}, and stays from {low:,} to {high:,}."
        )
    if (more := len(found) - _MOST_NAMED) > 0:
        statements.append(f"The certificate's claims say the same of {counted(more, 'more row')}.")
    return statements
