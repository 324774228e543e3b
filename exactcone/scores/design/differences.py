"""The differences between a table's rows that scores must catch, brought in as they are missed.

A score *catches* a difference if it falls in it. Each difference in which a metric falls too far
must be caught, and a monotone score may fall in no *rise*: a difference in which no metric falls.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from exactcone.exact.numbers import Vector
from exactcone.exact.programs import Inside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, coprime, dot, negated, padded, primitive, unit
from exactcone.scores.domains.domain import Domain, Score

if TYPE_CHECKING:
    from exactcone.scores.domains.pairs import Pair

# What a score may be: without a negative weight, monotone on the rows, or any weighted sum.
Kind = Literal["nonnegative", "monotone", "linear"]
Members = tuple[int, ...]

# A comparison of all pairs returns about so many of those that it finds.
_SAMPLE = 32_768
# So many differences are brought in at the start, and so many whenever the scores miss some.
_FIRST, _LATER = 300, 12
# The search for differences that conflict in pairs starts from so many of them in turn.
_STARTS = 12
# With at most so many values, on as many steps, an exact search ends before scipy is imported.
_TINY = 64


class Conflict(NamedTuple):
    """A positive sum of differences in which no score can fall, as the ``rises`` show."""

    falls: dict[Pair, int]
    rises: dict[Pair, int]


class Differences:
    """The differences so far, by number, and exact answers about sets of them.

    A *guess* is a score that seems to catch a set. Here it is sure to. ``work`` is the effort
    spent, in steps of about a microsecond. The required metrics are always scores already, and
    the forbidden ones are left out of every vector.
    """

    def __init__(self, domain: Domain, kind: Kind, tolerance: Vector | None) -> None:
        self.domain, self.kind, self.tolerance = domain, kind, tolerance
        self.fixed = domain.selection(sorted(domain.constraints.required))
        self._allowed = [j for j in range(domain.width) if j not in domain.constraints.forbidden]
        self._columns = [domain.table.columns[j] for j in self._allowed]
        self.pairs: list[Pair] = []
        self._numbers: dict[Pair, int] = {}
        self._rises: list[Pair] = []
        self._work = 0

    @property
    def work(self) -> int:
        return self._work

    def comparison_cost(self) -> int:
        """The effort of comparing all pairs of rows once."""
        height = self.domain.table.points
        return 500 + self.domain.width * (60 + height // 4 + height**2 // 4_000)

    def _change(self, pair: Pair) -> Row:
        """On the numerators."""
        start, end = pair
        return tuple(c.numerators[end] - c.numerators[start] for c in self._columns)

    def _on_numerators(self, weights: Sequence[int]) -> Row:
        columns = zip(weights, self._columns, strict=True)
        return primitive([Fraction(w, column.denominator) for w, column in columns])

    def catches(self, weights: Row, members: Members) -> bool:
        scaled = self._on_numerators([weights[j] for j in self._allowed])
        return all(dot(scaled, self._change(self.pairs[i])) < 0 for i in members)

    def _decide(self, members: Sequence[int], rises: Sequence[int]) -> Row | Conflict:
        """By Farkas's lemma, for just these rises."""
        width, pairs = len(self._allowed), [self.pairs[i] for i in members]
        steps = [self._rises[i] for i in rises if self.kind == "monotone"]
        rows = [(*self._change(pair), 1) for pair in pairs]
        rows += [(*negated(self._change(pair)), 0) for pair in steps]
        rows += [negated(unit(j, width + 1)) for j in range(width) if self.kind == "nonnegative"]
        self._work += 200 + len(rows) * width * (2 + width // 4)
        (answer,) = Program(rows, width + 1, Run(floats=False)).decide([unit(width, width + 1)])
        if isinstance(answer, Inside):
            weights = answer.weights
            return Conflict(
                {pair: weights[t] for t, pair in enumerate(pairs) if t in weights},
                {pair: weights[t] for t, pair in enumerate(steps, len(pairs)) if t in weights},
            )
        found = [-y * c.denominator for y, c in zip(answer.separator, self._columns, strict=False)]
        return padded(coprime(found), self._allowed, self.domain.width)

    def decide(self, members: Members) -> Row | Conflict:
        """The weights of a score that catches them and falls in no known rise, or why none can."""
        return self._decide(members, range(len(self._rises)))

    def guess(self, members: Members) -> Any:
        """None if they seem to conflict."""
        found = self.decide(members)
        return None if isinstance(found, Conflict) else found

    def as_guess(self, weights: Row) -> Any:
        return weights

    def settled(self, members: Members, guess: Any) -> Row | Conflict:
        """What ``decide`` tells, with a guess to go by."""
        weights: Row = guess
        return weights

    def uncaught(self, guesses: Sequence[Any]) -> list[int]:
        """The known differences that these seem to miss, the most promising first."""
        self._work += len(self.pairs) * len(guesses) * (5 + len(self._allowed))
        numbers = range(len(self.pairs))
        return [i for i in numbers if not any(self.catches(each, (i,)) for each in guesses)]

    def _chosen(self, starts: Any, ends: Any, scores: Sequence[Row]) -> Sequence[int]:
        """The places of those pairs that are worth bringing in."""
        return range(0, len(starts), 1 + len(starts) // _LATER)

    def missed_by(self, scores: Sequence[Row]) -> list[int]:
        """Some differences that these scores must catch and do not, just if there are any."""
        self._work += self.comparison_cost()
        order = Score(self.domain, (*self.fixed.weights, *scores)).order
        starts, ends = order.some_violations(self.domain.order, self.tolerance, _SAMPLE)
        if not len(starts):
            return []
        pairs = [(int(starts[t]), int(ends[t])) for t in self._chosen(starts, ends, scores)]
        self._add([pair for pair in pairs if pair not in self._numbers])
        return [self._numbers[pair] for pair in pairs]

    def _add(self, pairs: Sequence[Pair]) -> None:
        self._numbers.update((pair, i) for i, pair in enumerate(pairs, len(self.pairs)))
        self.pairs += pairs

    def falls_in_a_rise(self, scores: Sequence[Row]) -> bool:
        """Whether scores that must be monotone are not. The rises that show it are brought in."""
        if self.kind != "monotone" or all(min(row) >= 0 for row in scores):
            return False
        self._work += self.comparison_cost()
        order, metrics = Score(self.domain, tuple(scores)).order, self.domain.metrics.order
        starts, ends = metrics.some_violations(order, None, self._rise_sample())
        self._add_rises(list(zip(starts.tolist(), ends.tolist(), strict=True)))
        return bool(len(starts))

    def _rise_sample(self) -> int:
        return _LATER

    def _add_rises(self, pairs: Sequence[Pair]) -> None:
        self._rises += pairs

    def conflicting(self, effort: int) -> list[int]:
        """Many differences of which no score seems to catch two. Without floats, none is sought."""
        return []


class FloatDifferences(Differences):
    """Guesses are floats, and each exact answer starts from theirs."""

    def __init__(self, domain: Domain, kind: Kind, tolerance: Vector | None) -> None:
        from exactcone.exact.proposals.catching import Catcher

        super().__init__(domain, kind, tolerance)
        self._catcher = Catcher(self._columns, nonnegative=kind == "nonnegative")
        # A score that falls in every rise brings them all in, or a large sample.
        self.falls_in_a_rise([(-1,) * domain.width])

    @property
    def work(self) -> int:
        return self._work + self._catcher.work // 100

    def decide(self, members: Members) -> Row | Conflict:
        if self.kind != "monotone" and len(members) <= 2:
            return super().decide(members)
        guess, falls, rises = self._catcher.solve(members)
        if guess is None and isinstance(found := self._decide(falls, rises), Conflict):
            return found
        return super().decide(members)

    def guess(self, members: Members) -> Any:
        self._work += 40
        return self._catcher.solve(members)[0]

    def as_guess(self, weights: Row) -> Any:
        return self._catcher.sum_of([weights[j] for j in self._allowed])

    def settled(self, members: Members, guess: Any) -> Row | Conflict:
        self._work += 100 + 2 * len(members) * len(self._allowed)
        weights = primitive(self._catcher.weights(guess, members))
        row = padded(weights, self._allowed, self.domain.width)
        return row if self.catches(row, members) else self.decide(members)

    def uncaught(self, guesses: Sequence[Any]) -> list[int]:
        self._work += 40
        return self._catcher.uncaught(guesses)

    def _chosen(self, starts: Any, ends: Any, scores: Sequence[Row]) -> Sequence[int]:
        guesses = list(map(self.as_guess, scores))
        return self._catcher.hardest(starts, ends, guesses, _LATER if scores else _FIRST)

    def _add(self, pairs: Sequence[Pair]) -> None:
        super()._add(pairs)
        self._catcher.add_falls([start for start, _ in pairs], [end for _, end in pairs])

    def _rise_sample(self) -> int:
        return _SAMPLE

    def _add_rises(self, pairs: Sequence[Pair]) -> None:
        super()._add_rises(pairs)
        self._catcher.add_rises([start for start, _ in pairs], [end for _, end in pairs])

    def conflicting(self, effort: int) -> list[int]:
        """Greedy sets from several starts, each grown among those with the most conflicts."""
        domain, limit = self.domain, self.work + effort
        self.missed_by([])
        # A sample of a long table lacks the rare pairs in which just one metric falls.
        for j in self._allowed if domain.table.points**2 > _SAMPLE else ():
            if self.work < limit and not domain.run.expired():
                self.missed_by([unit(i, domain.width) for i in self._allowed if i != j])
        known = self.uncaught([])[: 3 * _FIRST]
        opposed = self._catcher.opposed(known)

        @cache
        def conflict(s: int, t: int) -> bool:
            return self.kind == "nonnegative" or self.guess((known[s], known[t])) is None

        best: list[int] = []
        for first in (-opposed.sum(axis=1)).argsort(kind="stable")[:_STARTS].tolist():
            found, rivals = [], opposed[first].nonzero()[0]
            chosen = first
            while self.work < limit and not domain.run.expired():
                found.append(chosen)
                rivals = rivals[opposed[chosen, rivals]]
                rivals = rivals[list(map(partial(conflict, chosen), rivals.tolist()))]
                if not len(rivals):
                    break
                chosen = int(rivals[opposed[rivals][:, rivals].sum(axis=1).argmax()])
            best = max(best, found, key=len)
        return [known[t] for t in best]


def differences_of(domain: Domain, kind: Kind, tolerance: Vector | None) -> Differences:
    columns = domain.table.columns
    is_tiny = domain.table.points * domain.width <= _TINY and all(
        max(each.numerators) - min(each.numerators) <= _TINY for each in columns
    )
    has_floats = domain.run.floats and not is_tiny
    return (FloatDifferences if has_floats else Differences)(domain, kind, tolerance)
