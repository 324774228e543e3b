"""What the words of a design that explains a share of every metric assert."""

from fractions import Fraction

from proofs_tests import shares
from proofs_tests.sentences.reader import Rules, metrics_of, value

RULES = Rules()
SHARE = r"([\d.]+)%"


def _share(text):
    return value(text.strip("≥> %")) / 100


def _explains(it, text):
    return _share(text) <= min(it.domain.shares(it.score))


def _has_smaller(it, size):
    return it.domain.fewer_explain(size, it.claim["restriction"], Fraction(it.claim["explain"]))


@RULES.sentence(
    rf"(\d+) scores? for \d+ metrics?, (?:proven minimal|at least (\d+) needed) \({SHARE}"
)
def headline_with_a_share(it, size, least, share):
    return (
        int(size) == len(it.score)
        and _explains(it, share)
        and not it.domain.fewer_explain(int(least or size), it.claim["restriction"], _share(share))
    )


@RULES.sentence(rf"(?:scores|design) explains? (?:at least )?{SHARE} of each metric")
def each_metric_is_explained(it, share):
    return _explains(it, share)


@RULES.sentence(rf"at most {SHARE} of that sum")
def few_falls_go_unseen(it, share):
    every = (it.domain.series(it.score, j) for j in range(it.domain.width))
    return all(shares.keeps_promise(*each, 1 - _share(share)) for each in every)


@RULES.sentence(r"if no score falls, no metric falls")
def the_whole_share_is_improvement(it):
    return it.domain.improves(it.score)


@RULES.sentence(r"no smaller \w+( score)? can|It is minimal|No reduction exists")
def no_fewer_explain_it(it, _):
    return not _has_smaller(it, len(it.score))


@RULES.sentence(r"(?:has between|takes at least|has at least) (\d+)")
def bound_for_a_share(it, size):
    return not _has_smaller(it, int(size))


@RULES.table("metric", "explained")
def share_of_a_metric(it, row):
    (j,) = metrics_of(row["metric"])
    if alone := row.get("by it alone"):
        main = it.score[int(row["main score"][1:]) - 1]
        if _share(alone) > it.domain.shares([main])[j]:
            return False
    return _share(row["explained"]) <= it.domain.shares(it.score)[j]


@RULES.table("scores", "least share explained")
def point_of_the_curve_of_shares(it, row):
    return int(row["scores"]) != len(it.score) or _explains(it, row["least share explained"])
