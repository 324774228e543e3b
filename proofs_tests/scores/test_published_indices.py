"""The figures of published indices, which pandas and scipy give too."""

import exactcone

PILLARS = {
    "score_column": "total_score",
    "columns": "teaching,international,research,citations,income",
    "missing": "drop",
}


def counts(found):
    return found.improvement.pairs, found.improvement.violations


def test_hospitals(public_data):
    found = exactcone.audit(
        public_data / "hvbp_fy2021.csv",
        score_column="Total Performance Score",
        columns="Unweighted*",
        missing="drop",
        repair=False,
    )
    assert list(found.improvement.falls.values()) == [737_470, 714_899, 673_663, 397_362]
    assert (found.monotonicity.inversions, found.comparable) == (0, 452_549)
    assert found.compared == 2 * 2_235_555


def test_star_ratings_with_their_gaps(public_data):
    found = exactcone.audit(
        public_data / "star_measures_2021.csv",
        score_column="real_rating",
        columns="mortality*,safety*,readm*,ptexp*",
        lower_is_better="mortality*,safety*,readm*",
        missing="pairwise",
    )
    assert (found.input.rows, *counts(found)) == (3339, 6_929_243, 6_895_998)
    assert (found.monotonicity.inversions, found.monotonicity.apparent) == (5, 5)


def test_universities_by_year_and_from_year_to_year(public_data):
    table = public_data / "times_2011_2016.csv"
    assert counts(exactcone.audit(table, by="year", **PILLARS)) == (93_773, 81_548)
    moves = exactcone.audit(table, period="year", **PILLARS)
    assert (moves.compared, *counts(moves)) == (781, 457, 361)


def test_human_development(public_data):
    found = exactcone.audit(
        public_data / "hdi_2021.xlsx",
        where="HDI rank>0",
        score_column="Human*",
        columns="Life*,Expected*,Mean*,Gross*",
    )
    assert counts(found) == (18_181, 6534)
    assert (found.monotonicity.inversions, found.comparable) == (0, 11_647)
    assert max(map(len, str(found).splitlines())) <= 100
