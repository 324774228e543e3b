"""The constraints on a design, as users type them: required and forbidden metrics, and pillars."""

from collections.abc import Sequence
from itertools import combinations

from exactcone.documents.messages import refusal
from exactcone.exact.numbers import excerpt
from exactcone.formats.names import listing, match_names, tidy
from exactcone.scores.domains.constraints import ScoreConstraints


def read_constraints(
    names: Sequence[str],
    require: Sequence[str],
    forbid: Sequence[str],
    pillars: Sequence[tuple[str, Sequence[str]]],
) -> ScoreConstraints:
    """Each constraint is given by names or globs. Those that contradict each other are refused."""

    def picked(patterns: Sequence[str], flag: str) -> frozenset[int]:
        found = match_names(patterns, names, option=flag, where="the metrics")
        return frozenset(map(names.index, found))

    def listed(metrics: frozenset[int]) -> str:
        return listing([names[j] for j in sorted(metrics)])

    required, forbidden = picked(require, "--require"), picked(forbid, "--forbid")
    if both := required & forbidden:
        raise refusal("{--require} and {--forbid} contradict each other on {}", listed(both))
    members: dict[str, frozenset[int]] = {}
    for title, patterns in pillars:
        if not tidy(title) or not (metrics := picked(patterns, "--pillar")):
            raise refusal("{--pillar}: each pillar needs a name and at least one metric")
        members[tidy(title)] = members.get(tidy(title), frozenset()) | metrics
    for (first, own), (second, other) in combinations(members.items(), 2):
        if shared := own & other:
            raise refusal(
                "{--pillar} puts {} in both {!r} and {!r}, but a metric belongs to one pillar",
                listed(shared),
                first,
                second,
            )
    return ScoreConstraints(required, forbidden, tuple(members.items()))


def split_pillar(text: str) -> tuple[str, list[str]]:
    """A pillar's name and its metrics.

    >>> split_pillar("safety=infections,falls*")
    ('safety', ['infections,falls*'])
    """
    title, equals, patterns = text.partition("=")
    if not equals:
        raise refusal(
            "{--pillar} takes a name and its metrics, such as 'safety=falls,infections', not {}",
            excerpt(text),
        )
    return title, [patterns]
