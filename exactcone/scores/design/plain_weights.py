"""Short whole weights, in place of those that a search leaves."""

from collections.abc import Callable, Sequence
from functools import partial

from exactcone.exact.digits import significant
from exactcone.exact.vectors import Row, coprime, primitive, rounded
from exactcone.scores.design.differences import Conflict, Differences, Members


def _to_digits(digits: int, row: Row) -> Row:
    """For metrics of different scales, whose weights differ by powers of ten."""
    return primitive([significant(weight, digits) for weight in row])


# The ways to shorten weights, the plainest first.
_SHORTENINGS: list[Callable[[Row], Row]] = [
    *(partial(rounded, size=size) for size in range(1, 11)),
    partial(_to_digits, 1),
    *(partial(rounded, size=size) for size in (12, 15, 20, 25, 30, 40, 50, 70, 100)),
    *(partial(_to_digits, digits) for digits in range(2, 10)),
]


def plain(known: Differences, scores: Sequence[Row]) -> list[Row]:
    """Scores that catch as much as these, which catch all. One that is not needed is left out."""
    done: list[Row] = []
    for t, row in enumerate(scores):
        others = [*done, *scores[t + 1 :]]
        if missed := known.missed_by(others):
            done.append(_plainest(known, row, others, tuple(missed)))
    return sorted(done, key=lambda row: [not weight for weight in row])


def _plainest(known: Differences, row: Row, others: Sequence[Row], members: Members) -> Row:
    """``members`` has some of the differences that the others leave to this score."""

    def serves(candidate: Row) -> bool:
        nonlocal members
        if not known.catches(candidate, members) or known.falls_in_a_rise([candidate]):
            return False
        missed = known.missed_by([*others, candidate])
        members += tuple(missed)
        return not missed

    def central() -> Row:
        """The score with the most room for rounding, as far as the members tell."""
        guess = known.guess(members)
        found = row if guess is None else known.settled(members, guess)
        return row if isinstance(found, Conflict) else found

    def shortened() -> Row:
        seen, middle = members, central()
        for shorten in _SHORTENINGS:
            while not serves(candidate := shorten(middle)):
                if members == seen:
                    break
                seen, middle = members, central()
            else:
                return candidate
        return row

    found = shortened()
    for j in range(len(found)):
        if found[j] and serves(without := coprime([*found[:j], 0, *found[j + 1 :]])):
            found = without
    return found
