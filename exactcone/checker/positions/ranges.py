"""A certificate of kind ``positions``: how far each row's position can move under other weights."""

from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.positions.allowed import Allowed
from exactcone.checker.positions.linear import Linear
from exactcone.checker.positions.rivals import Rivals, positions_by
from exactcone.checker.positions.stated import check_left_out, stated_weights
from exactcone.checker.positions.top_formula import check_top_formula
from exactcone.checker.positions.trees import check_count
from exactcone.checker.scores.domain import Domain

_MOST_NAMED = 20
_PLACES = ("best_bound", "best", "position", "worst", "worst_bound")

# For each row that is claimed, its places.
Found = dict[int, list[int]]


def check_positions(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    def fields(value: Any, keys: str, added: str) -> list[Any]:
        """Version 3 has ``added`` keys, which may be absent."""
        present = [key for key in added.split() if version > 2 and read.has(value, key)]
        read.fields(value, *keys.split(), *present)
        return list(map(value.get, f"{keys} {added}".split()))

    metrics, score, share, left_out, top = fields(problem, "metrics score vary", "left_out top")
    formula, listed, without, tests = fields(claims, "formula rows", "without formulas")
    fit, units, trees, logarithms = fields(evidence, "formula units rows", "logarithms")
    domain = Domain(metrics, None, version, rows_suffice=True, gaps_allowed=version > 2)
    require(not domain.kind.one_way, "moves have no positions")
    stated, origin = stated_weights(score, formula, fit, domain, version)
    if left_out is not None:
        origin.append(check_left_out(left_out, score, metrics))
    is_geometric = False
    if top is not None or tests is not None:
        read.absent(formula)
        is_geometric, origin = check_top_formula(top, tests, metrics, domain, stated)
    require(is_geometric == (logarithms is not None), "just a product has logarithms")
    allowed = Allowed(stated, domain.signs, share, units)
    linear = Linear(domain, stated, logarithms)
    require(share != "any" or not any(linear.zeros), "any weights are allowed, but a factor is 0")
    found = _check_rows(listed, trees, linear, stated, allowed, domain.pairing.groups)
    statements = [domain.describe(any_filling=False), *origin, *linear.statements, allowed.words]
    if without is not None:
        statements.append(_check_without(without, found, linear, stated, domain.pairing.groups))
    return [*statements, *_statements(found, domain)]


def _check_rows(
    claims: Any,
    trees: Any,
    linear: Linear,
    stated: Rationals,
    allowed: Allowed,
    groups: list[list[int]],
) -> Found:
    rows = allowed.rows(linear.table(stated))
    positions = positions_by(linear.scores(stated), groups)
    rivals_of: dict[int, Rivals] = {}
    for members in groups:
        rivals_of |= dict.fromkeys(members, Rivals(members, rows))
    found: Found = {}
    claims = read.items(claims)
    for claim, proof in zip(claims, read.items(trees, len(claims)), strict=True):
        row, *places, best, worst = read.fields(
            claim, "row", *_PLACES, "best_weights", "worst_weights"
        )
        require(read.index(row, len(rows)) not in found, "a row is claimed twice")
        found[row] = list(map(read.count, places))
        rivals = rivals_of[row]
        with read.within(f"row {row + 1}"):
            best, worst = (rivals.position(row, allowed.point(each)) for each in (best, worst))
            attained = [best, positions[row], worst]
            require(attained == places[1:4], "the weights give another position")
            require(places == sorted(places), "the positions are out of order")
            _check_bounds(proof, places[0], places[4], row, rivals, allowed)
    require(found, "no row is claimed")
    return found


def _check_bounds(
    proof: Any, best: int, worst: int, row: int, rivals: Rivals, allowed: Allowed
) -> None:
    height = len(rivals.members)
    best_tree, worst_tree = read.fields(proof, "best", "worst")
    ahead, behind = rivals.on_box(row, allowed.low, allowed.high)
    check_count(best_tree, rivals, row, allowed.box, ahead, True, best - 1)
    check_count(worst_tree, rivals, row, allowed.box, behind, False, 1 + height - worst)
    require(best > 0 and worst <= height, "a bound is no position")


def _check_without(
    claim: Any, found: Found, linear: Linear, stated: Rationals, groups: list[list[int]]
) -> str:
    for k, listed in enumerate(read.items(claim, len(stated))):
        others = [0 if j == k else weight for j, weight in enumerate(stated)]
        positions = positions_by(linear.scores(others), groups)
        claimed = [read.count(each) for each in read.items(listed)]
        require(
            claimed == [positions[row] for row in found], "without a metric, a position differs"
        )
    return (
        "For each metric, the certificate has the positions under the stated weights with that "
        "metric's weight set to zero."
    )


def _statements(found: Found, domain: Domain) -> list[str]:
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
