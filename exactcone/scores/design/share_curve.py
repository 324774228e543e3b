"""For each number of scores, the design whose least-explained metric fares best."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from typing import TYPE_CHECKING

from exactcone.exact.numbers import Number
from exactcone.scores.design.best_selection import Best, BestSelections
from exactcone.scores.design.bounds import Bound, nonempty, strongest
from exactcone.scores.design.curves import Ceiling, Step, with_best
from exactcone.scores.design.explaining import Explainer, ExplainingDraft, Fitted, Shares
from exactcone.scores.design.impossible import Impossible
from exactcone.scores.design.selections import at_least_one
from exactcone.scores.design.spectrum import spectrum_ceiling
from exactcone.scores.domains.scatter import rounded_down

if TYPE_CHECKING:
    from exactcone.exact.proposals.groups import Found


class ShareCurve:
    """The designs of one restriction. Without ``prove``, nothing is claimed of other designs."""

    def __init__(self, shares: Shares, restriction: str, *, prove: bool = True) -> None:
        self._shares, self._domain, self._restriction = shares, shares.domain, restriction
        self._selector, self._prove = shares.selector(), prove
        self._found: dict[int, Best] = {}
        self._grouped: Found | None = None
        self._ceiling = cache(self._ceiling_of)

    def steps(self, asked: int | None = None, share: Number | None = None) -> Iterator[Step]:
        """For k = 1, 2, …, until the share or else everything is explained.

        Once the time is up, a whole curve goes straight to the design that explains the share.
        """
        shares, domain, previous = self._shares, self._domain, None
        last, bound, alone = None, nonempty(domain), asked is not None
        if share is not None:
            with suppress(Impossible):
                last, bound = Explainer(shares, share).smallest(self._restriction)
        for best in BestSelections(domain, self._selector, shares.scatter.live).ascending(asked):
            size = len(best.chosen)
            self._found[size] = best
            options = [last] if last and last.size <= size else []
            options += self._options(best, previous, thorough=size == asked)
            previous = max(options, key=lambda each: rounded_down(each.least))
            if last and previous.least >= (share or 1):
                last = previous
                break
            yield Step(size, partial(self._draft, size, previous, alone=alone))
            if previous.least == 1 or (not alone and domain.run.expired()):
                break
        if last:
            yield Step(last.size, partial(self._draft, last.size, last, share, bound))
        elif not previous:
            nothing = shares.fitted(at_least_one(domain, []))
            yield Step(nothing.size, partial(self._draft, nothing.size, nothing))

    def _options(self, best: Best, previous: Fitted | None, *, thorough: bool) -> list[Fitted]:
        """Candidates of one size, the plainest first."""
        shares, domain, size = self._shares, self._domain, len(best.chosen)
        options = [shares.fitted(domain.selection(sorted(best.chosen)))]
        if self._restriction == "selection":
            return options
        if domain.run.floats and not domain.run.expired():
            self._grouped = shares.grouper.best(size, self._grouped)
            options.insert(0, shares.proposed(self._grouped.grouping.weights))
            if self._restriction == "linear":
                options.append(shares.blended(self._grouped.grouping.weights, 1))
            if thorough:
                further = shares.grouper.best(size, self._grouped, thorough=True)
                options.append(shares.proposed(further.grouping.weights))
        if previous:
            # One more metric beside the design before cannot make that worse.
            allowed = domain.constraints.optional(shares.scatter.live)
            worst = min(allowed, key=lambda j: previous.fits[j].share)
            options.append(shares.fitted(previous.score.with_metrics([worst])))
        if domain.hull.rank <= size:
            options += map(shares.fitted, shares.exact(self._restriction))
        return [each for each in options if 0 < each.size <= size]

    def _draft(
        self,
        size: int,
        found: Fitted,
        share: Number | None = None,
        bound: Bound | None = None,
        *,
        alone: bool = False,
    ) -> ExplainingDraft:
        """By default a design claims what it attains. One that stands ``alone`` says too if fewer
        scores cannot.
        """
        share = rounded_down(found.least) if share is None else share
        bound = bound or nonempty(self._domain)
        fewer = self._ceiling(size - 1) if alone and size - 1 in self._found else None
        if fewer and fewer.bound and share >= fewer.figure:
            bound = strongest(bound, fewer.bound)
        draft = self._shares.state(found, self._restriction, share, bound)
        ceiling = self._ceiling(size) if found.least < 1 else Ceiling(Fraction(1), None)
        return with_best(draft, size, ceiling)

    def _ceiling_of(self, size: int) -> Ceiling | None:
        if not self._prove:
            return None
        best, found = self._found.get(size), []
        if best and best.proof and self._restriction == "selection":
            share = 1 - best.proof.target
            witnesses = [self._selector.witness(j, kept, share) for j, kept in best.proof.witnesses]
            if None not in witnesses:
                bound = Bound(size + 1, "unexplained", best.proof.evidence(witnesses))
                found.append(Ceiling(share, bound))
        if not (found and best and best.is_closed):
            by_spectrum = spectrum_ceiling(self._shares.scatter, size)
            found += [Ceiling(*by_spectrum)] if by_spectrum else []
        return min(found, key=lambda each: each.figure, default=None)
