"""The weighted sum of some columns with the least worst miss."""

from collections.abc import Callable

import numpy as np

from exactcone.exact.proposals.view import Floats


def least_worst_miss(
    values: Floats, target: Floats, tick: Callable[[], None]
) -> tuple[Floats, list[int]]:
    """The weights, and the rows that hold the miss up.

    It starts from least squares, in orthonormal coordinates, and takes ever more of the worst rows.
    """
    height, width = values.shape
    batch = 10 * width + 100
    sample = np.arange(0, height, height // batch + 1)
    sample = np.union1d(sample, [*values.argmin(axis=0), *values.argmax(axis=0)])
    start = np.linalg.lstsq(values[sample], target[sample], rcond=1e-14)[0].astype(float)
    _, lengths, axes = np.linalg.svd(values[sample], full_matrices=False)
    kept = lengths > 1e-14 * lengths[0]
    frame = axes[kept].T / lengths[kept]
    residual = target - values @ start
    scale = np.abs(residual).max()
    if len(sample) <= kept.sum() or not scale:
        return start, list(sample[: width + 1].tolist())
    basis = sample[_spanning(values[sample] @ frame)]
    step, residual = np.zeros(width), residual / scale
    for _ in range(20):
        sizes = np.abs(residual - values @ step)
        if step.any() and sizes.max() <= sizes[basis].max() * (1 + 1e-7):
            break
        tick()
        working = np.concatenate([basis, np.argsort(-sizes)[:batch]])
        try:
            solution, places = _exchange(values[working] @ frame, residual[working])
        except np.linalg.LinAlgError:
            break
        step, basis = frame @ solution, working[places]
    return start + scale * step, list(basis.tolist())


def _spanning(values: Floats) -> list[int]:
    """Independent rows, one for each column, and then one more."""
    rest, chosen = values.copy(), []
    for _ in range(values.shape[1]):
        chosen.append(int(np.einsum("ij,ij->i", rest, rest).argmax()))
        axis = rest[chosen[-1]] / np.linalg.norm(rest[chosen[-1]])
        rest -= np.outer(rest @ axis, axis)
    return [*chosen, next(t for t in range(len(values)) if t not in chosen)]


def _exchange(values: Floats, target: Floats) -> tuple[Floats, list[int]]:
    """Stiefel's exchange method from the first rows: the worst row enters, and the level rises.

    It is the simplex method on the dual program, whose right side is perturbed against cycling.
    """
    size = values.shape[1] + 1
    basis = list(range(size))
    y = np.linalg.svd(values[:size])[0][:, -1]
    y *= 1 if y @ target[:size] >= 0 else -1
    signs = np.where(y < 0, -1.0, 1.0)
    matrix = np.column_stack([signs[:, None] * values[:size], np.ones(size)])
    inverse = np.linalg.inv(matrix)
    masses = np.abs(y) / np.abs(y).sum() + 1e-11 * (2 + np.sin(np.arange(size)))
    for _ in range(40 * size):
        solution = inverse @ (signs * target[basis])
        residual = target - values @ solution[:-1]
        worst = int(np.abs(residual).argmax())
        if abs(residual[worst]) <= solution[-1] + 1e-10:
            break
        sign = np.sign(residual[worst])
        entering = np.append(sign * values[worst], 1) @ inverse
        ratios = np.where(entering > 1e-9, masses / np.maximum(entering, 1e-9), np.inf)
        t = int(ratios.argmin())
        masses -= ratios[t] * entering
        column = inverse[:, t] / entering[t]
        inverse -= np.outer(column, entering)
        masses[t], inverse[:, t], basis[t], signs[t] = ratios[t], column, worst, sign
    return solution[:-1], basis
