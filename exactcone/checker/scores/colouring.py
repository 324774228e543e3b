"""That too few weighted sums cannot share out the pairs of rows in which one of them must fall."""

from collections.abc import Callable, Iterator
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import mixture
from exactcone.checker.core.reading import require
from exactcone.checker.scores.constraints import ScoreConstraints
from exactcone.checker.scores.domain import Domain, Move


def check_colouring(
    proof: Any,
    bound: int,
    harmful: Callable[[Any], Move],
    domain: Domain,
    constraints: ScoreConstraints,
    scores: str,
) -> None:
    """It takes ``bound`` scores for one of them to fall in each witness that ``harmful`` reads.

    The ``scores`` are "nonnegative", "linear", or else monotone on the rows. A witness's colour is
    the score that falls in it. A score cannot fall in each of some pairs if it does not fall in a
    positive sum of their changes, and each leaf gives such a sum.
    """
    require(domain.kind.compares_rows, "this argument needs a table's rows")
    witnesses, rises, tree = read.fields(proof, "witnesses", "rises", "tree")
    read.limit_entries((len(read.items(witnesses)) + len(read.items(rises))) * domain.width)
    falls, steps = list(map(harmful, witnesses)), [domain.move(pair).scored for pair in rises]
    fixed = constraints.required
    require(all(fixed.isdisjoint(x.falling) for x in falls), "a required metric falls in a pair")
    require(all(min(step) >= 0 for step in steps), "a metric falls in a rise")
    require(scores != "linear" or not steps, "a linear score may fall in a rise")
    for leaf, colours in _leaves(tree, len(falls), bound - 1 - len(fixed)):
        added, taken = read.fields(leaf, "witnesses", "rises")
        added, taken = read.weights(added, len(falls)), read.weights(taken, len(steps))
        require(added.keys() <= colours.keys(), "a pair of a leaf has no colour")
        require(len(set(map(colours.get, added))) == 1, "a leaf is not about one colour")
        terms = [(w, falls[i].scored) for i, w in added.items()]
        terms += [(-w, steps[i]) for i, w in taken.items()]
        total = mixture(terms, domain.width)
        rest = [x for j, x in enumerate(total) if j not in constraints.forbidden]
        is_safe = all(x >= 0 if scores == "nonnegative" else x == 0 for x in rest)
        require(is_safe, "a score may fall in the sum of a leaf")


def _leaves(tree: Any, size: int, most: int) -> Iterator[tuple[Any, dict[int, int]]]:
    """Each leaf, with the colour of each witness on its path. The nodes come in preorder.

    A branch has a case for each colour in use, and one for the next if that is below ``most``.
    """
    colours: dict[int, int] = {}
    # For each witness on the path, how many colours were in use before it.
    path: list[tuple[int, int]] = []
    finished = False
    for node in read.tree(tree):
        require(not finished, "the proof tree has a surplus node")
        if read.has(node, "branch"):
            i = read.index(read.fields(node, "branch")[0], size)
            require(i not in colours, "the proof tree branches twice on a pair")
            in_use = max(path[-1][1], colours[path[-1][0]] + 1) if path else 0
            path.append((i, in_use))
            colours[i] = -1
        else:
            yield node, colours
        while path and colours[path[-1][0]] >= min(path[-1][1], most - 1):
            del colours[path.pop()[0]]
        if path:
            colours[path[-1][0]] += 1
        finished = not path
    require(finished, "the proof tree leaves a case open")
