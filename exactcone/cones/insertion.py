"""The facets of a cone, by adding one generator at a time.

This is double description on bit masks, in Python's integers. It serves while the facets are few,
and spares small inputs the import of numpy; ``facet_graph`` is for many.
"""

from collections.abc import Generator, Sequence
from operator import add, mul

from exactcone.cones.faces import Masks
from exactcone.exact.matrices import coordinates, independent
from exactcone.exact.vectors import Row, coprime, unit


def first_simplex(rows: Sequence[Row], order: list[int]) -> tuple[list[int], list[Row]]:
    """The first rows in this order that are a basis, and the normal of the facet opposite each."""
    size = len(rows[0])
    basis = [order[t] for t in independent([rows[i] for i in order], size)]
    inverse, _ = coordinates([rows[i] for i in basis], [unit(j, size) for j in range(size)])
    return basis, list(map(coprime, zip(*inverse, strict=True)))


def facets(
    rows: Sequence[Row], order: list[int]
) -> Generator[tuple[int, list[Row]], None, dict[Row, int]]:
    """Each facet's normal, with the mask of the rows on it.

    The rows span their space, and their cone is pointed. The work can be left and resumed at each
    row added and each facet cut off, where it yields the number of rows added and the normals.
    """
    size = len(rows[0])
    basis, normals = first_simplex(rows, order)
    start = sum(1 << i for i in basis)
    masks = [start ^ 1 << i for i in basis]
    for added, t in enumerate([t for t in order if t not in basis], size):
        row = rows[t]
        bit = 1 << t
        faces = Masks(masks)
        values = [sum(map(mul, row, normal)) for normal in normals]
        kept = [i for i, value in enumerate(values) if value >= 0]
        new_normals = [normals[i] for i in kept]
        new_masks = [masks[i] if values[i] else masks[i] | bit for i in kept]
        for i, depth in enumerate(values):
            if depth < 0:
                for k in _neighbours(faces, i, values, size):
                    new_normals.append(_mixed(values[k], normals[i], -depth, normals[k]))
                    new_masks.append(masks[i] & masks[k] | bit)
                yield added, new_normals
        normals, masks = new_normals, new_masks
        yield added + 1, normals
    return dict(zip(normals, masks, strict=True))


def _mixed(a: int, u: Row, b: int, v: Row) -> Row:
    """The primitive multiple of a·u + b·v, for positive a and b."""
    if a == b:
        return coprime(tuple(map(add, u, v)))
    return coprime([a * x + b * y for x, y in zip(u, v, strict=True)])


def _neighbours(faces: Masks, i: int, values: list[int], size: int) -> list[int]:
    """The facets of positive value that meet facet i in a ridge."""
    masks = faces.masks
    face = masks[i]
    near = faces.sharing(i, size - 2)
    above = [k for k in near if values[k] > 0]
    # Any size − 2 generators of a simplex make a ridge.
    if face.bit_count() < size:
        return above
    others = [masks[k] for k in near]
    return [k for k in above if masks[k].bit_count() < size or _alone(face, masks[k], others)]


def _alone(face: int, own: int, others: list[int]) -> bool:
    """Whether ``own`` alone among the others holds what it shares with the face.

    One that does too is moved to the front, as it is likely to serve again.
    """
    shared = face & own
    for other in others:
        if shared & other == shared and other is not own:
            others.remove(other)
            others.insert(0, other)
            return False
    return True
