"""Whether some number of scores can catch all differences: a search whose tree is the proof.

Each score is a colour. The search takes a difference that the scores so far miss and that fits the
fewest colours. It joins a colour in use, or opens the next one.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.checker.core.reading import MAX_TREE_NODES
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import show
from exactcone.exact.vectors import Row
from exactcone.scores.design.differences import Conflict, Differences, Members

if TYPE_CHECKING:
    from exactcone.scores.domains.pairs import Pair

# So many of the missed differences are tried in every colour, to choose the one to branch on.
_TRIED = 16
# After so many guesses at a colour have fallen in a rise, it is solved exactly.
_GUESSES = 20


class Colour(NamedTuple):
    """The differences that one score must catch, a guess at it, and some that seem not to fit."""

    members: Members
    guess: Any
    barred: frozenset[int] = frozenset()


class Branch(NamedTuple):
    """The ``cases`` of a difference's colour. ``used`` has the pairs that their leaves rest on."""

    pair: Pair
    cases: Sequence[Tree]
    used: frozenset[Pair]
    size: int


Tree = Branch | Conflict
Scores = list[Row]
# A step yields the colours of each case that it wants explored, and is sent that case's tree.
Step = Generator[list[Colour], Tree, Tree | Scores]


def pairs_of(tree: Tree) -> frozenset[Pair]:
    return tree.used if isinstance(tree, Branch) else frozenset(tree.falls)


def _size(tree: Tree) -> int:
    return tree.size if isinstance(tree, Branch) else 1


def colour(
    known: Differences, most: int, effort: int | None, first: Sequence[int] = ()
) -> Tree | Scores | None:
    """At ``most`` so many scores that catch all, or a proof that none do; None if it stops short.

    It begins with the ``first`` differences, which seem to conflict in pairs. Paths can be longer
    than Python's stack, so the steps are kept in a list.
    """
    run, limit = known.domain.run, None if effort is None else known.work + effort
    steps = [_step(known, [], most, first)]
    answer: Any = None
    while steps:
        if (limit is not None and known.work > limit) or run.expired():
            return None
        try:
            steps.append(_step(known, steps[-1].send(answer), most, first[len(steps) :]))
            answer = None
        except StopIteration as stop:
            steps.pop()
            answer = stop.value
            if isinstance(answer, list):
                return answer
            if _size(answer) > MAX_TREE_NODES:
                return None
    found: Tree = answer
    return found


def _step(known: Differences, colours: list[Colour], most: int, first: Sequence[int]) -> Step:
    taken = {i for each in colours for i in each.members}
    seen = first[:1] or known.uncaught([each.guess for each in colours])
    missed = [i for i in seen if i not in taken]
    if not missed:
        if not isinstance(scores := _settled(known, colours), list):
            return scores
        if not (missed := known.missed_by(scores)):
            return scores
    chosen, guesses = (first[0], {}) if first else _fewest_fits(known, colours, missed)
    pair, cases = known.pairs[chosen], dict[int, Tree]()
    opened = [*colours, Colour((), None)][:most]
    for t in sorted(range(len(opened)), key=lambda t: t not in guesses):
        members = (*opened[t].members, chosen)
        guess = guesses.get(t) if t < len(colours) else known.guess(members)
        if guess is None:
            found = known.decide(members)
            guess = found if isinstance(found, Conflict) else known.as_guess(found)
        if isinstance(guess, Conflict):
            cases[t] = guess
        else:
            joined = Colour(members, guess, opened[t].barred)
            cases[t] = yield [*colours[:t], joined, *colours[t + 1 :]]
        # A proof that does without this difference settles its other cases too.
        if t < len(colours) and pair not in pairs_of(cases[t]):
            return cases[t]
    trees = [cases[t] for t in range(len(opened))]
    used = frozenset([pair]).union(*map(pairs_of, trees))
    return Branch(pair, trees, used, 1 + sum(map(_size, trees)))


def _settled(known: Differences, colours: Sequence[Colour]) -> Scores | Conflict:
    """Exact scores for the colours, monotone on all rows if they must be, or why there are none."""
    scores: Scores = []
    for members, guess, _ in colours:
        found, tries = known.settled(members, guess), 0
        while not isinstance(found, Conflict) and known.falls_in_a_rise([found]):
            again = known.guess(members) if (tries := tries + 1) < _GUESSES else None
            found = known.decide(members) if again is None else known.settled(members, again)
        if isinstance(found, Conflict):
            return found
        scores.append(found)
    return scores


def _fewest_fits(
    known: Differences, colours: list[Colour], missed: Sequence[int]
) -> tuple[int, dict[int, Any]]:
    """A difference, with a guess for each colour that it seems to fit. Misfits are noted."""
    best: tuple[int, dict[int, Any]] | None = None
    for i in sorted(missed, key=lambda i: -sum(i in each.barred for each in colours))[:_TRIED]:
        guesses = {}
        for t, each in enumerate(colours):
            if i not in each.barred and (guess := known.guess((*each.members, i))) is not None:
                guesses[t] = guess
                if best and len(guesses) >= len(best[1]):
                    break
            else:
                colours[t] = each._replace(barred=each.barred | {i})
        else:
            best = i, guesses
        if best and not best[1]:
            break
    assert best is not None
    return best


def _nodes(tree: Tree) -> Iterator[Tree]:
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(node.cases) if isinstance(node, Branch) else ()


def written(tree: Tree) -> Json:
    """The proof, as a certificate holds it."""
    falls: dict[Pair, int] = {}
    rises: dict[Pair, int] = {}

    def numbered(weights: dict[Pair, int], numbers: dict[Pair, int]) -> dict[str, str]:
        return {str(numbers.setdefault(pair, len(numbers))): show(w) for pair, w in weights.items()}

    nodes = [
        {"branch": falls.setdefault(node.pair, len(falls))}
        if isinstance(node, Branch)
        else {"witnesses": numbered(node.falls, falls), "rises": numbered(node.rises, rises)}
        for node in _nodes(tree)
    ]
    witnesses, steps = ([{"from": a, "to": b} for a, b in each] for each in (falls, rises))
    return {"witnesses": witnesses, "rises": steps, "tree": nodes}
