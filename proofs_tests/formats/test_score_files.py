from fractions import Fraction as Q

import numpy as np
import pandas as pd
import pytest
import sympy

from exactcone.exact.errors import InputError
from exactcone.formats.source import Source
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.weights import read_weights, weights_of

METRICS = ("survival", "safety", "coût")
ONE_SCORE = ((Q(1, 2), 0, -1),)


def read(text, metrics=METRICS, encoding="utf-8", **options):
    return read_weights(Source("s", text.encode(encoding)), metrics, TableOptions(**options))


@pytest.mark.parametrize(
    "text",
    [
        "survival,coût\n0.5,-1",
        "coût;safety;Survival\n-1;;50%",
        ",survival,coût\n0,1/2,-1",
        "metric,weight\nsurvival,0.5\ncoût,-1\nTotal,-0.5",
        "survival\t0,5\ncoût\t−1",
        "weight,metric\n0.5,survival\n-1,coût",
        "metric,weight,why\nsurvival,0.5,main aim\ncoût,-1,",
        '{"metrics": ["coût", "survival"], "weights": [["-1", "1/2"]], "k": 1}',
        '{"designs": [{"metrics": ["survival", "coût"], "weights": [["1/2", "-1"]]}]}',
        '{"survival": 0.5, "coût": -1}',
        "[0.5, 0, -1]",
    ],
)
def test_ways_to_save_one_score(text):
    assert read(text).rows == ONE_SCORE


def test_several_scores_keep_their_names():
    for text in ("name,survival,safety\nA,1,2\nB,3,", "metric,A,B\nsurvival,1,3\nsafety,2,"):
        weights = read(text)
        assert (weights.rows, weights.names) == (((1, 2, 0), (3, 0, 0)), ("A", "B"))


def test_a_design_may_have_no_rows():
    assert read('{"metrics": ["safety"], "weights": []}').rows == ()


def test_metrics_may_be_named_by_numbers():
    assert read("2020,2019\n1,2", ("2019", "2020")).rows == ((2, 1),)
    assert read("safety,2000\nsurvival,1").rows == ((1, 2000, 0),)


def test_the_options_of_the_metrics_table_only_settle_ambiguity():
    assert read("survival,coût\n0.5,-1", decimal=",", delimiter=";").rows == ONE_SCORE
    assert read("survival;safety\n1,250;0", decimal=",").rows == ((Q(5, 4), 0, 0),)
    for encoding, hint in (("utf-8", "cp1250"), ("cp1250", "cp1250")):
        source = Source("s", "Łódź\n1".encode(encoding))
        assert read_weights(source, ["Łódź"], TableOptions(encoding=hint)).rows == ((1,),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("survival,safty\n1,2", "'safty' is not one of the metrics; did you mean 'safety'"),
        ("metric,weight\nsafty,2", "did you mean 'safety'"),
        ("safety,safety\n1,2", "given twice"),
        ("1,2,3", "needs a header"),
        ("survival,safety\n1,high", "line 2, column 'safety': 'high' is not a number"),
        ("survival,safety\n1,NaN", "'NaN' is not a weight"),
        ("survival;safety\n1,250;0", "--decimal"),
        ('{"designs": [{}, {}]}', "holds 2 designs"),
        ('{"metrics": ["safety"], "weights": [["1", "2"]]}', "1 names for 2 columns"),
        ('{"metrics": ["safety"], "weights": null}', "rows under 'weights'"),
    ],
)
def test_bad_score_files_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "score",
    [
        [0.5, 0, -1],
        [["1/2", 0, -1]],
        np.array([0.5, 0, -1]),
        np.array([[0.5, 0, -1]]),
        sympy.Matrix([[sympy.Rational(1, 2), 0, -1]]),
        {"survival": Q(1, 2), "coût": -1},
        [{"survival": 0.5, "coût": -1}],
        pd.Series({"coût": -1, "survival": 0.5}),
        pd.Series([0.5, 0, -1]),
        pd.DataFrame({"survival": [0.5], "safety": [np.nan], "coût": [-1]}),
        pd.DataFrame({"weight": {"survival": 0.5, "coût": -1}}),
        pd.DataFrame({"metric": ["survival", "coût"], "weight": [0.5, -1]}),
    ],
)
def test_python_objects_as_one_score(score):
    assert weights_of(score, METRICS).rows == ONE_SCORE


def test_floats_as_weights_are_exact_unless_the_shortest_decimal_is_asked_for():
    assert weights_of([0.1], ["a"]).rows == ((Q(0.1),),)
    assert weights_of([0.1], ["a"], shortest=True).rows == ((Q(1, 10),),)


@pytest.mark.parametrize("score", [[1, 2], [], 3, "safety", {"x": 1}, [1, 2, float("nan")], [{}]])
def test_bad_python_scores_are_refused(score):
    with pytest.raises(InputError, match="the score"):
        weights_of(score, METRICS)
