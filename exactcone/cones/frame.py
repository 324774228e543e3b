"""A cone's frame: its lineality space, and the extreme rays of the pointed remainder."""

from collections.abc import Sequence
from dataclasses import dataclass

from exactcone.cones.lineality import Lineality, dependency, distinct, find_lineality
from exactcone.cones.rays import extreme_rays
from exactcone.exact.evidence import sparse, table
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import show_all
from exactcone.exact.run import Run
from exactcone.exact.shapes import FrameEvidence
from exactcone.exact.vectors import Coefficients, Row, coprime, dot, padded, restricted


@dataclass(frozen=True)
class Frame:
    """The structure of the cone of primitive ``rows``. Of parallel rows, ``rays`` has the first.

    ``recipes`` gives each nonzero image as a combination of the rays' images, by position.
    """

    rows: Sequence[Row]
    width: int
    lineality: Lineality
    rays: list[int]
    recipes: dict[Row, Coefficients]
    rank: int
    evidence: FrameEvidence

    @property
    def lineality_rows(self) -> list[int]:
        return [i for i, image in enumerate(self.lineality.images) if not any(image)]

    @property
    def generating_rank(self) -> int:
        dimension = self.lineality.space.rank
        return len(self.rays) + (dimension + 1 if dimension else 0)

    @property
    def cone_rank(self) -> int:
        return self.rank + (1 if self.lineality.cycle else 0)


def find_frame(rows: Sequence[Row], width: int, run: Run) -> Frame:
    """The frame of the cone of primitive rows.

    >>> frame = find_frame([(1, 0), (-1, 0), (1, 1), (0, 1)], 2, Run())
    >>> frame.lineality_rows, frame.rays
    ([0, 1], [2])
    """
    lineality = find_lineality(rows, width, run)
    size = width - lineality.space.rank
    first = distinct(lineality.images)
    images, indices = list(first), list(first.values())

    span = row_space(images, size)
    interior = [dot(lineality.interior, column) for column in zip(*span.basis(), strict=True)]
    found = extreme_rays(restricted(images, span.free, size), coprime(interior), run)

    position = {t: p for p, t in enumerate(found.separators)}
    recipes: dict[Row, Coefficients] = {images[t]: {p: 1} for t, p in position.items()}
    for t, weights in found.combinations.items():
        recipes[images[t]] = {position[u]: weight for u, weight in weights.items()}
    rays = [indices[t] for t in position]
    kept, chosen = [images[t] for t in position], set(rays)
    evidence: FrameEvidence = {
        "cycle": sparse(dependency(rows, lineality.cycle, width, run)),
        "lineality": lineality.space.evidence([rows[i] for i in lineality.cycle]),
        "interior": show_all(lineality.interior),
        "rays": rays,
        "separators": table(padded(y, span.free, size) for y in found.separators.values()),
        "combinations": [
            sparse(recipes[image])
            for i, image in enumerate(lineality.images)
            if i not in chosen and any(image)
        ],
        "span": row_space(kept, size).evidence(kept),
    }
    return Frame(rows, width, lineality, rays, recipes, lineality.space.rank + span.rank, evidence)
