"""A published score's formula, against the definitions and on planted and published tables."""

import random
from fractions import Fraction as Q
from itertools import combinations, product

import pandas as pd
import pytest
from flint import fmpz_mat
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone.documents.terminal import as_text
from exactcone.reports.pictures.formula import formula_picture
from exactcone.results.formulas.sum_verdict import blocks_of

METHODS = pytest.mark.parametrize("method", ["auto", "exact"])
PILLARS = "teaching,international,research,citations,income"
WEIGHTS = tuple(map(Q, ["0.3", "0.075", "0.3", "0.3", "0.025"]))
WEIGHTS_OF_2011 = tuple(map(Q, ["0.3", "0.05", "0.3", "0.325", "0.025"]))


def audited(rows, scores, weights=None, years=None, **options):
    """Rows are named r0, r1, …, the metrics m0, m1, … and the score p. A gap is None."""
    names = [f"m{j}" for j in range(len(rows[0]))]
    frame = pd.DataFrame([["" if x is None else str(x) for x in r] for r in rows], columns=names)
    frame["p"], frame["name"] = list(map(str, scores)), [f"r{i}" for i in range(len(rows))]
    if years:
        frame["year"], options["by"] = years, "year"
    if any(None in row for row in rows):
        options["missing"] = "pairwise"
    options |= {"score_column": "p", "columns": names, "id": "name", "repair": False}
    return exactcone.audit(frame, weights, objective="formula", **options)


def words(formula, brief=True):
    return " ".join(as_text(blocks_of(formula, brief=brief)).split())


def rescaled(weights, row):
    present = [0 if x is None else w for w, x in zip(weights, row, strict=True)]
    size = sum(map(abs, present))
    return [Q(w) * sum(map(abs, weights)) / size if size else 0 for w in present]


def value(weights, row, constant=0):
    return constant + sum(w * Q(x or 0) for w, x in zip(rescaled(weights, row), row, strict=True))


def planted(seed, count, weights, constant=0, gaps=0.0):
    """The score comes from the metrics before they are rounded, as a publisher's does."""
    draw, rows, scores = random.Random(seed), [], []
    for _ in range(count):
        level = draw.uniform(20, 60)
        row = [level + draw.uniform(0, 40) for _ in weights]
        row = [None if j and draw.random() < gaps else x for j, x in enumerate(row)]
        scores.append(round(value(weights, row, constant), 1))
        rows.append([x and round(Q(x), 1) for x in row])
    return rows, scores


def drawn(seed, options, count):
    return random.Random(seed).choices(options, k=count)


def least_worst_miss(rows, scores):
    """By de la Vallée Poussin, the largest over the circuits of the rows, which hold halves."""
    best = Q(0)
    for size in range(2, len(rows[0]) + 3):
        for chosen in combinations(range(len(rows)), size):
            null, count = (
                fmpz_mat([[1, *(int(2 * x) for x in rows[i])] for i in chosen])
                .transpose()
                .nullspace()
            )
            if count == 1:
                y = [int(null[t, 0]) for t in range(size)]
                miss = abs(sum(a * scores[i] for a, i in zip(y, chosen, strict=True)))
                best = max(best, miss / sum(map(abs, y)))
    return best


@st.composite
def tables(draw, gaps):
    width, cell = draw(st.integers(1, 3)), st.integers(-9, 9).map(lambda x: Q(x, 2))
    first = [st.lists(cell, min_size=width, max_size=width)]
    later = st.tuples(cell, *[st.none() | cell if gaps else cell] * (width - 1)).map(list)
    rows = [*map(draw, first), *draw(st.lists(later, max_size=8 if gaps else 5))]
    weights = draw(st.lists(cell.filter(bool), min_size=width, max_size=width))
    errors = st.sampled_from([0, 0, 0, Q(1, 10), 1, -7])
    return rows, [round(value(weights, row), 1) + draw(errors) for row in rows], weights


@pytest.mark.parametrize("stated", [[4], None])
def test_a_score_with_few_significant_digits_has_its_largest_half_unit_in_every_row(stated):
    rows = [[Q(x, 2)] for x in (0, 0, 0, 0, 0, 5, 6, 0, 7)]
    formula = audited(rows, [0, 0, 0, 0, 0, 10, 12, Q(1, 10), 14], stated).formula
    assert (formula.half_units[0], formula.misfit_count, formula.fits) == (Q(1, 2), 0, True)


@given(tables(gaps=True), st.data())
def test_every_figure_is_as_defined(table, data):
    rows, scores, weights = table
    stated = data.draw(st.sampled_from([None, weights]))
    options = {
        "rounding": data.draw(st.sampled_from([None, None, 0, Q(1, 2)])),
        "method": data.draw(st.sampled_from(["auto", "exact"])),
        "lower_is_better": data.draw(st.sampled_from([None, "m0", "p", "m0,p"])),
    }
    found = audited(rows, scores, stated, **{k: v for k, v in options.items() if v is not None})
    formula = found.formula
    own, *halves = formula.half_units
    computed = [value(formula.weights, row, formula.constant) for row in rows]
    misses = [abs(p - x) for p, x in zip(scores, computed, strict=True)]
    allowed = [
        own + sum(abs(w) * h for w, h in zip(rescaled(formula.weights, r), halves, strict=True))
        for r in rows
    ]
    wrong = sorted((i for i, m in enumerate(misses) if m > allowed[i]), key=lambda i: -misses[i])
    assert (formula.worst_miss, formula.misfit_count) == (max(misses), len(wrong))
    assert formula.allowance == allowed[0] and not (formula.fits and wrong)
    assert options["rounding"] in (None, formula.allowance)
    if stated:
        assert (list(formula.weights), formula.constant) == (weights, 0)
        assert (formula.verdict == "fails") == bool(wrong)
        assert formula.fits or max(misses) > own
    expected = [(i, f"r{i}", scores[i], computed[i]) for i in wrong]
    listed = [(m.row, m.name, m.published, m.computed) for m in formula.misfits]
    assert listed == expected or not (listed or stated)
    assert (formula.closest or 0) <= formula.worst_miss
    assert found.verdict == formula.verdict and words(formula, brief=False)


@given(tables(gaps=False), st.sampled_from(["auto", "exact"]))
def test_the_bound_is_the_least_worst_miss(table, method):
    rows, scores, _ = table
    formula = audited(rows, scores, rounding=0, method=method).formula
    least = least_worst_miss(rows, scores)
    assert least * (1 - Q(1, 10**8)) <= (formula.closest or 0) <= least
    assert not formula.fits if least else formula.verdict != "fails"


@METHODS
@pytest.mark.parametrize(
    ("count", "weights", "gaps", "wrong"),
    [
        (8, [Q(1, 3)] * 3, 0, [2]),
        (40, WEIGHTS, 0, []),
        (40, WEIGHTS, 0, [3, 17, 30]),
        (60, [Q(1, 2), Q(-1, 5), Q(7, 10)], 0, [0, 59]),
        (60, [Q(1, 12)] * 12, 0, [5]),
        (80, WEIGHTS, 0.2, [4, 9]),
        (80, [Q(1, 10)] * 6 + [Q(1, 5)] * 2, 0.5, [7]),
        (600, WEIGHTS_OF_2011, 0, [599]),
    ],
)
def test_planted_weights_and_wrong_totals_are_found(method, count, weights, gaps, wrong):
    rows, scores = planted(count, count, weights, gaps=gaps)
    for t, i in enumerate(wrong):
        rows[i] = [60 if x is None else x for x in rows[i]]
        scores[i] = round(value(weights, rows[i]), 1) + 9 - t
    formula = audited(rows, scores, method=method).formula
    assert (formula.weights, formula.constant) == (tuple(weights), 0)
    assert [each.row for each in formula.misfits] == wrong
    assert formula.verdict == ("fails" if wrong else "holds") and not formula.cautions
    assert all(f"r{i}" in words(formula) for i in wrong)
    assert len(as_text(blocks_of(formula, brief=True)).splitlines()) <= 10 + 2 * len(wrong)


@pytest.mark.parametrize("seed", range(8))
def test_a_normalised_index_accuses_no_row(seed):
    draw = random.Random(seed)
    weights = [Q(draw.uniform(0.1, 3)) for _ in range(1 + seed % 4)]
    formula = audited(*planted(seed, 150, weights, constant=Q(draw.uniform(-90, 9)))).formula
    assert formula.verdict == "holds"
    assert all(abs(a - b) < 0.01 for a, b in zip(formula.weights, weights, strict=True))


@pytest.mark.parametrize("seed", range(8))
def test_exact_metrics_under_odd_weights_accuse_no_row(seed):
    """The misses then reach the allowance, so weights that are nearly right leave some over."""
    draw = random.Random(seed)
    weights = [Q(draw.random()), Q(draw.random())]
    rows = [[Q(draw.randrange(10**6), 10**4) for _ in weights] for _ in range(200)]
    formula = audited(rows, [round(value(weights, row, 3), 1) for row in rows]).formula
    assert formula.verdict == "holds"


def test_a_wrong_metric_far_from_the_others_does_not_bend_the_weights():
    rows, scores = planted(1, 30, WEIGHTS)
    rows[4][2] *= 1000
    formula = audited(rows, scores).formula
    assert (formula.weights, [each.name for each in formula.misfits]) == (WEIGHTS, ["r4"])


@pytest.mark.parametrize("count", [100, 900])
def test_rows_with_a_rare_bonus_are_not_accused(count):
    rows, scores = planted(2, count, WEIGHTS)
    rows = [[*row, 5 * (i in (11, 12, 13, 14))] for i, row in enumerate(rows)]
    scores = [
        p + row[-1] + 3 * (i == 12) for i, (p, row) in enumerate(zip(scores, rows, strict=True))
    ]
    formula = audited(rows, scores).formula
    assert (formula.weights, [each.row for each in formula.misfits]) == ((*WEIGHTS, 1), [12])


@pytest.mark.parametrize("count", [12, 40, 300])
@pytest.mark.parametrize("kind", ["product", "stars", "rank"])
def test_a_score_of_another_kind_accuses_no_row(kind, count):
    rows, sums = planted(count, count, [Q(1, 3)] * 3)
    scores = {
        "product": [round(a * b * c / 10**4, 1) for a, b, c in rows],
        "stars": [sum(p > cut for cut in (45, 48, 70, 73)) for p in sums],
        "rank": [sum(other > p for other in sums) for p in sums],
    }[kind]
    formula = audited(rows, scores).formula
    assert formula.misfits == () and (count == 12 or not formula.fits)
    if count == 300:
        assert formula.verdict == "fails" and words(formula).startswith("Not a weighted sum")


def test_coarse_metrics_do_not_make_any_score_fit():
    draw = random.Random(3)
    rows = [[draw.randint(0, 1) for _ in range(8)] for _ in range(50)]
    formula = audited(rows, [sum(row) + Q(draw.randint(-15, 15), 10) for row in rows]).formula
    assert (formula.misfit_count, formula.fits, formula.verdict) == (0, False, "undecided")
    assert "cannot be tested" in words(formula)


def test_a_score_of_two_levels_is_not_a_constant_within_rounding():
    rows, _ = planted(3, 60, [1, 1])
    assert audited(rows, drawn(3, [4, 5], 60)).verdict == "undecided"


def test_stated_weights_on_yes_or_no_metrics_do_not_fit_any_score():
    rows, weights = [list(row) for row in product((0, 1), repeat=4)], [25] * 4
    found = audited(rows, [50, *drawn(4, [50, 52], 14), 50], weights)
    assert found.verdict == "undecided" and "cannot be tested" in words(found.formula)
    assert audited(rows, [25 * sum(row) for row in rows], weights).verdict == "holds"


@pytest.mark.parametrize("seed", range(20))
def test_an_honest_sum_of_coarsely_rounded_metrics_does_not_fail(seed):
    draw = random.Random(seed)
    scales = [(draw.choice([0.6, 1, 1.5, 3, 100]), draw.choice([0, 0, 1])) for _ in range(3)]
    weights = drawn(seed, [0.5, 1, 2, 10], 3)
    exact = [[4.3 + draw.uniform(0, top) for top, _ in scales] for _ in range(40)]
    rows = [[round(Q(x), n) for x, (_, n) in zip(r, scales, strict=True)] for r in exact]
    formula = audited(rows, [round(value(weights, row), 2) for row in exact]).formula
    assert formula.verdict != "fails" and not formula.misfits


def test_a_wrong_sum_of_counts_stands_out_although_rounding_could_explain_it():
    draw = random.Random(4)
    rows = [[draw.randint(0, 20) for _ in range(12)] for _ in range(40)]
    scores = [sum(row) + 5 * (i == 7) for i, row in enumerate(rows)]
    formula = audited(rows, scores).formula
    assert formula.fits and formula.standout.name == "r7" and "--rounding 0.5" in words(formula)
    assert [each.name for each in audited(rows, scores, rounding="0.5").formula.misfits] == ["r7"]


def test_too_few_rows_decide_nothing_unless_the_weights_are_stated():
    rows, scores = planted(5, 5, WEIGHTS)
    found = audited(rows, scores)
    assert found.verdict == "undecided" and "too few rows" in found.formula.cautions[0]
    assert words(found.formula).startswith("Too few rows")
    assert audited(rows, scores, WEIGHTS).verdict == "holds"


@METHODS
@pytest.mark.parametrize("extra", [lambda row: 7, lambda row: round((row[0] + row[1]) / 2, 1)])
def test_a_dependent_metric_is_named_and_gets_no_wild_weight(method, extra):
    rows, scores = planted(6, 50, WEIGHTS)
    formula = audited([[*row, extra(row)] for row in rows], scores, method=method).formula
    assert (formula.weights, formula.dependent) == ((*WEIGHTS, 0), "m5")
    assert "not well determined: m5" in formula.cautions[0]


def test_a_nearly_dependent_metric_is_used_where_the_score_needs_it():
    rows, _ = planted(7, 50, [1, 1])
    rows = [[a, b, round((a + b) / 2)] for a, b in rows]
    formula = audited(rows, [a + c for a, _, c in rows]).formula
    assert (formula.weights, formula.worst_miss, formula.dependent) == ((1, 0, 1), 0, None)


def test_a_metric_that_is_one_value_or_a_gap_stops_nothing():
    rows = [[a, 7, 7 if i else None] for i, (a,) in enumerate(planted(12, 12, [1])[0])]
    assert audited(rows, [row[0] for row in rows]).formula.dependent == "m1"


def editions(*weights):
    parts = [planted(t, 40 + t, each) for t, each in enumerate(weights)]
    years = [2020 + t for t, (rows, _) in enumerate(parts) for _ in rows]
    return [r for rows, _ in parts for r in rows], [p for _, ps in parts for p in ps], years


@pytest.mark.parametrize("stated", [None, WEIGHTS])
@pytest.mark.parametrize("later", [1, 3])
def test_a_change_of_formula_is_told_from_a_wrong_total(stated, later):
    rows, scores, years = editions(WEIGHTS_OF_2011, *[WEIGHTS] * later)
    scores[3] += 5
    formula = audited(rows, scores, stated, years).formula
    new, old = formula.parts
    assert (new.weights, new.fits, new.source) == (WEIGHTS, True, formula.source)
    assert (old.weights, old.column, old.values) == (WEIGHTS_OF_2011, "year", ("2020",))
    assert [each.name for each in old.misfits] == ["r3"] and formula.verdict == "fails"
    told = "Of the 40 rows where year is 2020, 39 follow a formula that was found: p = 0.3 * m0"
    assert f"{told} + 0.05 * m1" in words(formula)
    assert " r3 p " in words(formula) and "add up" not in words(formula)


def test_editions_are_told_apart_without_their_column():
    rows, scores, _ = editions([Q(1, 5)] * 5, WEIGHTS, WEIGHTS, WEIGHTS)
    formula = audited(rows, scores).formula
    assert [part.weights for part in formula.parts] == [WEIGHTS, (Q(1, 5),) * 5]
    assert set(formula.parts[1].members) <= set(range(40)) and "--by" in words(formula)


def test_a_year_without_a_formula_is_named_and_none_of_its_rows():
    rows, scores, years = editions(WEIGHTS, WEIGHTS)
    scores[:40] = map(max, rows[:40])
    told = words(audited(rows, scores, None, years).formula)
    assert "No formula was found for the 40 rows where year is 2020" in told and " r1" not in told


def test_gaps_that_count_as_zero_accuse_no_row():
    rows, _ = planted(8, 200, WEIGHTS, gaps=0.1)
    scores = [round(value(WEIGHTS, [x or 0 for x in row]), 1) for row in rows]
    formula = audited(rows, scores).formula
    assert formula.parts[0].fits and formula.parts[0].weights == WEIGHTS
    assert "rows where a value is missing" in words(formula) and "add up" not in words(formula)


def test_wrong_stated_weights_are_shown_beside_the_right_ones():
    formula = audited(*planted(9, 60, WEIGHTS_OF_2011), [Q(1, 5)] * 5).formula
    assert [(part.weights, part.fits) for part in formula.parts] == [(WEIGHTS_OF_2011, True)]
    assert "Of the 60 rows, 60 follow a formula that was found" in words(formula)
    assert "r1" not in words(formula)


@METHODS
@pytest.mark.parametrize("scale", [Q(10) ** 400, Q(10) ** -400, Q(1, 7)])
def test_sizes_beyond_floats(method, scale):
    rows, _ = planted(10, 20, [1, 1, 1])
    rows = [[a * scale, b * scale, c * scale] for a, b, c in rows]
    scores = [a + 2 * b + c + 30 * scale * (i == 6) for i, (a, b, c) in enumerate(rows)]
    found = audited(rows, scores, method=method)
    assert (found.formula.weights, found.formula.misfits[0].row) == ((1, 2, 1), 6)
    picture = formula_picture(found)
    assert (picture is None) == (scale != Q(1, 7))


def test_the_picture_names_the_wrong_row_and_the_changed_year():
    rows, scores, years = editions(WEIGHTS_OF_2011, WEIGHTS, WEIGHTS)
    scores[50] -= 6
    found = audited(rows, scores, None, years)
    drawn = formula_picture(found).svg
    assert ">r50<" in drawn and ">year = 2020<" in drawn and ">r3<" not in drawn


def test_the_exact_method_asks_no_floats(monkeypatch):
    monkeypatch.delattr("exactcone.exact.proposals.fitting.FloatRegressions")
    rows, _ = planted(11, 60, WEIGHTS)
    assert audited(rows, list(map(max, rows)), method="exact").formula.closest > 1
    with pytest.raises(ImportError):
        audited(rows, list(map(max, rows)))


def published(public_data, file, score, columns, weights=None, **options):
    options |= {"score_column": score, "columns": columns, "objective": "formula"}
    return exactcone.audit(public_data / file, weights, repair=False, **options).formula


def test_the_times_weights_and_their_change(public_data):
    times = public_data, "times_2011_2016.csv", "total_score", PILLARS
    last = published(*times, missing="drop", where="year=2016")
    assert (last.weights, last.worst_miss, last.fits) == (WEIGHTS, Q("0.08"), True)
    for options in ({"by": "year"}, {"period": "year", "id": "university_name"}):
        later, first = published(*times, missing="drop", **options).parts
        assert (later.weights, later.fits) == (WEIGHTS, True)
        assert (first.values, first.weights, first.fits) == (("2011",), WEIGHTS_OF_2011, True)


@pytest.mark.parametrize("stated", [None, [Q(1, 4)] * 4])
def test_every_hospital_follows_its_formula(public_data, stated):
    table = public_data, "hvbp_fy2021.csv", "Total Performance Score", "Unweighted*"
    formula = published(*table, stated, missing="pairwise")
    assert (formula.weights, formula.rows, formula.fits) == ((Q(1, 4),) * 4, 2676, True)
    assert formula.worst_miss < 1e-12


def test_the_other_published_indices(public_data):
    columns = "Life*,Expected*,Mean*,Gross*"
    hdi = published(public_data, "hdi_2021.xlsx", "Human Dev*", columns, where="HDI rank>0")
    assert (round(hdi.closest, 6), hdi.misfits, hdi.verdict) == (Q("0.060015"), (), "fails")
    columns = "Explained*,Dystopia*"
    happy = published(public_data, "happiness_2023.xls", "Ladder score", columns, missing="drop")
    assert happy.fits and happy.weights == (1,) * 7 and happy.worst_miss < Q("0.00005")
    fragile = published(public_data, "fsi_2018.xlsx", "Total", "??: *")
    assert (fragile.weights, fragile.fits, fragile.standout) == ((1,) * 12, True, None)
    columns = "mortality*,safety*,readm*,ptexp*"
    stars = published(
        public_data, "star_measures_2021.csv", "real_rating", columns, missing="pairwise"
    )
    assert (stars.misfits, stars.parts, stars.verdict) == ((), (), "fails")
