"""What the words of a design assert, in terms of the definitions."""

import re

from proofs_tests.sentences.reader import NUMBER, Rules, metrics_of, shows, value

RULES = Rules()
OBJECTIVES = ("improvement", "optimality", "both")


def _has_smaller(it, size):
    return it.domain.has_smaller(size, it.claim["objective"], it.claim["restriction"], it.tolerance)


def _attains(it, sizes, aim, restriction):
    """Sizes are the least, or a lower bound and then the design's own."""
    found = list(map(int, re.findall(r"\d+", sizes)))
    objective, tolerance = next(each for each in OBJECTIVES if each in aim), it.allowed(aim)
    return (
        found[-1] == len(it.score)
        and it.domain.meets(it.score, objective, tolerance)
        and it.domain.restrictions(it.score)[restriction]
        and not it.domain.has_smaller(found[0], objective, restriction, tolerance)
    )


@RULES.sentence(
    r"(\d+) scores? for (\d+) metrics?, (?:proven minimal|at least (\d+) needed)[^(]* "
    r"\(([^;]*); (\w+)\)"
)
def headline(it, size, metrics, least, aim, restriction):
    sizes = f"{least or size} {size}"
    return int(metrics) == it.domain.width and _attains(it, sizes, aim, restriction)


@RULES.sentence(r"(?:if|where) no score falls, no metric falls([^.]*)")
def improvement(it, rest):
    """Beside designs of several objectives, it is about those with improvement."""
    return it.claim["objective"] == "optimality" or it.domain.improves(it.score, it.allowed(rest))


@RULES.sentence(r"Why no omitted metric can fall( further| by more)?")
def no_omitted_metric_falls(it, rest):
    return it.domain.improves(it.score, it.allowed(rest))


@RULES.sentence(r"Optimality(?: holds)?: ")
def optimality(it):
    return it.claim["objective"] == "improvement" or it.domain.optimal(it.score)


@RULES.sentence(r"no smaller (selection|monotone|linear)|It is minimal")
def minimal(it, restriction):
    return restriction in (None, it.claim["restriction"]) and not _has_smaller(it, len(it.score))


@RULES.sentence(r"(?:has between|takes at least|has at least) (\d+)")
def lower_bound(it, size):
    return not _has_smaller(it, int(size))


@RULES.sentence(r"Why these \d+ rows need (\d+)")
def forced_by_a_few_rows(it, size):
    return not _has_smaller(it, int(size))


@RULES.sentence(r"(?:minimal|needed), but vacuous")
def vacuous(it):
    return "no_rise" in it.domain.vacuous(it.score)


@RULES.sentence(r"No reduction exists")
def no_reduction(it):
    return not _has_smaller(it, it.domain.width)


@RULES.sentence(r"with fewer scores[^.]*some metric can fall([^.]*)")
def fewer_let_a_metric_fall(it, rest):
    goal = "improvement", it.claim["restriction"], it.allowed(rest)
    return not it.domain.has_smaller(len(it.score), *goal)


@RULES.sentence(r"each smaller selection rates as best")
def fewer_lose_optimality(it):
    return not it.domain.has_smaller(len(it.score), "optimality", "selection", None)


@RULES.sentence(r"obey no exact linear relation")
def independent(it):
    return it.domain.dimension == it.domain.width


@RULES.sentence(r"each metric can fall while none of the others")
def each_falls_alone(it):
    units = it.domain.units
    return all(it.domain.falls(units[:j] + units[j + 1 :])[j] for j in range(len(units)))


@RULES.sentence(r"(\d+) scores? would do for improvement alone")
def fewer_do_for_improvement(it, size):
    return it.domain.has_smaller(int(size) + 1, "improvement", it.claim["restriction"], None)


@RULES.sentence(r"No metric varies")
def nothing_varies(it):
    return not it.domain.dimension


@RULES.sentence(rf"The tolerance is {NUMBER} for every metric")
def one_tolerance(it, size):
    return all(shows(size, most) for most in it.tolerance)


@RULES.sentence(r"\(dimension (\d+)\)|hull has dimension (\d+)")
def dimension(it, *sizes):
    return int(sizes[0] or sizes[1]) == it.domain.dimension


@RULES.table("metric", "falls by at most", "tolerance")
def bound_on_a_fall(it, row):
    (j,) = metrics_of(row["metric"])
    most = value(row["falls by at most"]) * (1.0001 if "≈" in row["falls by at most"] else 1)
    return it.domain.falls(it.score)[j] <= most**2 and shows(row["tolerance"], it.tolerance[j])


@RULES.table("restriction", "improvement")
def cell_of_the_grid(it, row):
    """The tolerance, which all share, stands under the table."""
    objective, restriction = it.claim["objective"], it.claim["restriction"]
    return row["restriction"] != restriction or _attains(
        it, row[objective], f"{objective} within", restriction
    )


@RULES.table("design", "restriction", "promise", "fewest scores")
def row_of_the_list(it, row):
    return int(row["design"]) != it.claim["number"] or _attains(
        it, row["fewest scores"], row["promise"], row["restriction"]
    )


@RULES.table("scores", "worst fall", "metric")
def point_of_the_curve(it, row):
    if int(row["scores"]) != len(it.score):
        return True
    falls, most = it.domain.falls(it.score), value(row["worst fall"].lstrip("≤ "))
    if "of its range" not in row:
        return max(falls) <= most**2
    share, ranges = value(row["of its range"].strip("≤< %")) / 100, it.domain.falls(())
    return all(falls[j] <= most**2 for j in metrics_of(row["metric"])) and all(
        fall <= share**2 * whole for fall, whole in zip(falls, ranges, strict=True)
    )
