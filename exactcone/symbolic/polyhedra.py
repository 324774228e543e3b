"""Certificates about a polyhedron: its redundant rows, and its other representation."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.symbolic.cones import names, show_frame
from exactcone.symbolic.forms import (
    Form,
    combination,
    identity,
    rationals,
    require,
    span_of,
    unit,
    values,
    weighted,
)
from exactcone.symbolic.proof import Math, Proof, join, linear, symbol, symbols, vector, words


class _Homogenised(NamedTuple):
    """``stems`` gives for each row but the unit row the listed row that it comes from."""

    rows: list[Form]
    stems: dict[int, int]
    width: int

    def listed(self, positions: Sequence[int]) -> set[int]:
        return {self.stems[i] for i in positions if i in self.stems}


def _define(proof: Proof, kind: str, listing: Json, width: int) -> list[Form]:
    letter, x = kind.lower(), symbols("x", width - 1)
    rows = [Form(symbol(letter, i), rationals(row)) for i, row in enumerate(listing["rows"])]

    def line(i: int) -> Math:
        (lead, *rest), both_ways = rows[i].vector, i in listing["linearity"]
        if kind == "V":
            role = "point" if lead else "line" if both_ways else "ray"
            return join(rows[i].label, " = ", vector(rows[i].vector), words(f", a {role}"))
        slack = linear(zip(rest, x, strict=True), lead)
        return join(rows[i].label, " = ", slack, " = 0" if both_ways else " ≥ 0")

    proof.each(range(len(rows)), line)
    return rows


def _given(proof: Proof, problem: Json) -> _Homogenised:
    kind, both_ways = problem["representation"], problem["linearity"]
    width = problem["dimension"] + 1
    proof.heading("The polyhedron")
    proof.say(
        f"It is given by {counted(len(problem['rows']), 'row')}, each read as a linear polynomial "
        "in free symbols. The first entry has a symbol of its own, which makes the set a cone."
    )
    rows = _define(proof, kind, problem, width)
    first = []
    if kind == "H" or (rows and not any(row.vector[0] for row in rows)):
        first = [Form(symbol(kind.lower(), -1), unit(0, width))]
        meaning = join("1 ≥ 0") if kind == "H" else words("the origin")
        proof.show(join(first[0].label, " = ", meaning, words(", which is implied")))
    stems = dict(enumerate([*range(len(rows)), *both_ways], len(first)))
    return _Homogenised([*first, *rows, *(rows[i].negated() for i in both_ways)], stems, width)


def reduction(proof: Proof, problem: Json, claims: Json, evidence: Json) -> None:
    cone, inequalities = _given(proof, problem), problem["representation"] == "H"
    if inequalities and claims["empty"]:
        proof.heading("The conflict")
        conflict = combination(evidence["conflict"], cone.rows[0].negated(), cone.rows)
        kept = cone.listed(list(map(int, evidence["conflict"])))
        lines = kept & set(problem["linearity"])
        proof.say("No term on the right can be negative, but the left is -1. So the set is empty.")
        proof.show(conflict.formula())
    else:
        proof.heading("The rows that matter")
        frame = show_frame(proof, evidence["frame"], cone.rows, cone.width)
        require(claims["empty"] == (not cone.rows), "the claim of emptiness is wrong")
        if inequalities:
            require(any(frame.images[0].vector), "the inequalities conflict")
            trivial = (i for i in frame.rays if frame.direction(i) == frame.direction(0))
            require(not any(trivial), "a kept inequality only says that 1 is not negative")
        kept, lines = cone.listed(frame.basis + frame.rays), cone.listed(frame.basis)
        both_ways = counted(len(lines), "equation" if inequalities else "line")
        proof.say(
            f"A basis of the lineality space and the rays describe the same set, with {both_ways} "
            f"among {counted(len(kept), 'row')} and none to spare."
        )
        if kept:
            offset = min(cone.stems)
            proof.show(names([cone.rows[i + offset] for i in sorted(kept)]))
    require(
        (set(claims["rows"]), set(claims["linearity"])) == (kept, lines),
        "the kept rows are not those claimed",
    )


def conversion(proof: Proof, problem: Json, claims: Json, evidence: Json) -> None:
    cone, kind = _given(proof, problem), "V" if problem["representation"] == "H" else "H"
    proof.heading("The result")
    result = _define(proof, kind, claims, cone.width)
    lines = [result[i].vector for i in claims["linearity"]]
    rank = span_of(evidence["linearity"], lines, cone.width).rank
    require(rank == len(lines), "the linearity rows are not independent")

    proof.heading("Each row of the result is valid")
    products = values([row.vector for row in result], [row.vector for row in cone.rows])
    for i, row in enumerate(products):
        label = result[i].label.text
        require(min(row, default=0) >= 0, f"{label} is not valid")
        require(any(row) != (i in claims["linearity"]), f"the linearity of {label} is wrong")
    if kind == "H":
        slacks = result
        weights = [symbol("λ", cone.stems.get(t, -1)) for t in range(len(cone.rows))]
    else:
        slacks, weights = cone.rows, symbols("λ", len(result))
        products = [[row[t] for row in products] for t in range(len(slacks))]
    proof.say(
        "Give each generator a free weight λ, nonnegative except on lines, and substitute the "
        "weighted sum. No coefficient is negative, and lines and equations drop out:"
    )
    proof.each(
        range(len(slacks)),
        lambda i: join(slacks[i].written, " = ", linear(zip(products[i], weights, strict=True))),
    )
    proof.omit("that no row is redundant", "a comparison of the sets on which rows are tight")
    if claims.get("complete"):
        cycle, lineality = (evidence["completeness"][key] for key in ("cycle", "lineality"))
        zero = identity(weighted(cycle, cone.rows), [], cone.width)
        members = [cone.rows[i].vector for i in sorted(map(int, cycle))]
        if span_of(lineality, members, cone.width).rank:
            proof.say("A positive combination vanishes, so its terms are equations or lines:")
            proof.show(zero.formula())
        proof.omit("that no row is missing", "counting the simplices that cover a boundary")
    else:
        proof.say("That no row is missing is not proven by the certificate, nor here.")
