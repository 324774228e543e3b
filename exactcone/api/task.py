"""What designing and auditing share: the metrics on their domain, and the tolerance."""

from __future__ import annotations

from typing import Any, NamedTuple, cast

from exactcone.api.option_table import DOMAINS
from exactcone.api.options import one_of
from exactcone.checker.scores.domain_kinds import DOMAIN_KINDS
from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, Vector
from exactcone.exact.run import Run
from exactcone.formats.loaded import Loaded
from exactcone.formats.tolerances import read_tolerance
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.metrics import DomainName, UnitBall


class Task(NamedTuple):
    loaded: Loaded
    domain: Domain
    tolerance: Vector | None
    warnings: list[str]


def task_for(
    loaded: Loaded,
    chosen: DomainName | None,
    domain: str | None,
    tolerance: Any,
    run: Run,
    default: DomainName,
    *,
    inexact: bool = False,
) -> Task:
    """The loaded metrics on their domain, with the tolerance for each.

    The domain is ``chosen`` by a type such as ``Hull``, or asked for as ``domain``, or named in the
    file, or else ``default``. With ``inexact``, falls are bounded even with no tolerance.
    """
    if chosen and domain and chosen != domain:
        raise InputError(f"the metrics are given as {chosen}, but domain={domain!r} was asked for")
    asked = domain or chosen
    if loaded.metrics.periods:
        default = "moves"
    elif loaded.metrics.groups:
        default = "finite"
    kind = one_of("domain", asked or loaded.metrics.domain or default, *DOMAINS)
    warnings = list(loaded.warnings)
    if DOMAIN_KINDS[kind].scale_free and (inexact or tolerance is not None):
        # A hull has no bounds, so on it a metric falls either not at all or without limit.
        kind = "ball" if isinstance(loaded.metrics.region, UnitBall) else "convex"
        if asked:
            warnings.append(f"a bound on falls means nothing on the hull; the domain is {kind}")
    return task_on(loaded, kind, run, tolerance, warnings)


def task_on(loaded: Loaded, kind: str, run: Run, tolerance: Any, warnings: list[str]) -> Task:
    try:
        domain = Domain(loaded.metrics, cast(DomainName, kind), run)
    except InputError as error:
        source = loaded.about.get("input")
        raise (refusal("{}: {}", source["name"], error) if source else error) from None
    allowed = None
    if tolerance is not None:
        names = loaded.metrics.names
        allowed = tuple(
            each.amount * _range(domain, j, names[j]) if each.relative else each.amount
            for j, each in enumerate(read_tolerance(tolerance, names))
        )
    return Task(loaded, domain, allowed, warnings)


def _range(domain: Domain, j: int, name: str) -> Number:
    if (spread := domain.range(j)) is None:
        raise refusal("{--tolerance}: {!r} is unbounded, so give an amount, not a percentage", name)
    return spread
