"""One cone against another, in dimension 2 or 3."""

from __future__ import annotations

from collections.abc import Sequence
from math import dist, hypot
from typing import TYPE_CHECKING, NamedTuple

from exactcone.exact.numbers import Vector
from exactcone.reports.pictures import canvas
from exactcone.reports.pictures.canvas import Spot
from exactcone.reports.pictures.flattening import Flat, flatten
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import Fractions

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED = 12


class Named(NamedTuple):
    """A cone's vectors with their names."""

    title: str
    names: Sequence[str]
    vectors: Sequence[Vector]


def cones_picture(
    title: str, meaning: str, inner: Named, outer: Named, *, as_given: bool = False
) -> canvas.Picture | None:
    if (found := flatten(inner.vectors, outer.vectors, as_given=as_given)) is None:
        return None
    dimension, inside, outside = found
    everywhere = [spot for spot in (*inside.spots, *outside.spots) if spot]
    reach = 2 if dimension == 2 else max(max(c) - min(c) for c in zip(*everywhere, strict=True))
    corners = {spot for region in inside.regions for spot in region}
    placed = [(spot, name) for spot, name in zip(inside.spots, inner.names, strict=True) if spot]
    placed.sort(key=lambda each: each[0] not in corners)
    keyed = _groups(placed, reach)
    brief = all(len(name) <= 3 for _, name in placed)

    def draw(axes: Axes) -> None:
        far = 1.3 if dimension == 2 else 1
        for cone, size, colour in (
            (outside, far, canvas.PALE_ORANGE),
            (inside, 1, canvas.PALE_BLUE),
        ):
            for region in cone.regions:
                axes.fill(
                    *([size * x for x in c] for c in zip(*region, strict=True)),
                    color=colour,
                    alpha=0.8,
                )
        _outline(axes, inside, 1, canvas.BLUE, dimension)
        _outline(axes, outside, far, canvas.ORANGE, dimension)
        middle = (0.0, 0.0) if dimension == 2 else _mean(everywhere)
        named = [(s, name) for s, name in zip(outside.spots, outer.names, strict=True) if s]
        for (x, y), names in _groups(named, reach):
            _name_outside(axes, names, (far * x, far * y), middle)
        for entry, colour in ((outer, canvas.PALE_ORANGE), (inner, canvas.PALE_BLUE)):
            if entry.vectors:
                axes.fill([], [], color=colour, label=entry.title)
        _name_inside(axes, keyed, brief)
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.16)
        axes.set_axis_off()
        axes.figure.legend(loc="outside right center", handlelength=1)

    how = (
        "Each line from the centre is a direction; angles and lengths carry no meaning."
        if dimension == 2
        else "In this cut across, each direction is a point; distances carry no meaning."
    )
    if sum(1 if brief else len(names) for _, names in keyed) < len(placed):
        how += " Not all are labelled."
    return canvas.picture(title, f"{meaning} {how}", 3.3, draw)


def _mean(spots: list[Spot]) -> Spot:
    return sum(x for x, _ in spots) / len(spots), sum(y for _, y in spots) / len(spots)


def _groups(placed: list[tuple[Spot, str]], reach: float) -> list[tuple[Spot, list[str]]]:
    """The first few places, each with the names whose labels would cover each other there."""
    groups: list[tuple[Spot, list[str]]] = []
    for spot, name in placed:
        near = next((names for at, names in groups if dist(at, spot) < reach / 13), None)
        if near is not None:
            near.append(name)
        elif len(groups) < _MOST_NAMED:
            groups.append((spot, [name]))
    return groups


def _outline(axes: Axes, cone: Flat, far: float, ink: str, dimension: int) -> None:
    spots = list(dict.fromkeys((round(s[0], 2), round(s[1], 2)) for s in cone.spots if s))
    if dimension == 2:
        xs, ys = ([end for spot in spots for end in (0, far * spot[t])] for t in (0, 1))
        axes.plot(xs, ys, color=ink, linewidth=1.4 if len(spots) < 20 else 0.4)
        return
    for region in cone.regions:
        axes.plot(*zip(*region, region[0], strict=True), color=ink, linewidth=1.4)
    canvas.dots(axes, spots, ink, 5 if len(spots) < 30 else 3)


def _name_outside(axes: Axes, names: list[str], spot: Spot, middle: Spot) -> None:
    across, up = spot[0] - middle[0], spot[1] - middle[1]
    across, up = (across, up) if across or up else (0, 1)
    away = hypot(across, up)
    axes.annotate(
        names[0] + (", …" if len(names) > 1 else ""),
        spot,
        (22 * across / away, 17 * up / away),
        textcoords="offset points",
        color=canvas.ORANGE,
        weight="bold",
        ha="center",
        va="center",
    )


def _name_inside(axes: Axes, groups: list[tuple[Spot, list[str]]], brief: bool) -> None:
    """Brief names stand in the picture; for longer ones it has numbers and a key."""
    ring = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "edgecolor": canvas.BLUE}
    labels = canvas.labels([names[0] for _, names in groups], 26, 2 if len(groups) < 8 else 1)
    for number, (((x, y), names), label) in enumerate(zip(groups, labels, strict=True), 1):
        mark = label if brief else str(number)
        axes.text(x, y, mark, ha="center", va="center", size=8, bbox=ring)
        if not brief:
            more = f" (+{len(names) - 1:,})" if len(names) > 1 else ""
            axes.plot([], [], " ", label=f"{number}: {label}{more}")


def score_cone_picture(
    weights: Sequence[Fractions], scored: ScoredMetrics
) -> canvas.Picture | None:
    # On a table's rows alone, a metric outside the cone need not be able to fall.
    if scored.kind.compares_rows or len(scored.free) not in (2, 3):
        return None
    return cones_picture(
        "The metrics' cone and the score's cone",
        "A cone is all sums with no negative weight. A metric in the score's cone cannot fall "
        "unless a score does; one outside it can.",
        Named("the metrics' cone", scored.names, scored.basis),
        Named("the score's cone", scored.titles_for(weights), scored.images(weights)),
    )
