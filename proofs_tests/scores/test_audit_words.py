"""What an audit says first, and the words that it keeps for stated formulas."""

import json
from pathlib import Path

import pytest

import exactcone
from proofs_tests.checker.edits import edited
from proofs_tests.formulas.tables import frame, said

V2 = Path(__file__).parents[1] / "frozen" / "v2" / "certificates.json"
OTHERS = ";".join(
    f"N{i},{a},{b},{c},{(a + b + c) / 3:.1f}"
    for i, (a, b, c) in enumerate((7 * i % 31, 90 - 6 * i, 11 * i % 47 + 40) for i in range(14))
)


def audited(first, second, **options):
    table = frame(f"name,a,b,c,total;P,{first};Q,{second};{OTHERS}")
    return exactcone.audit(table, score_column="total", **options)


def test_findings_come_before_a_failure_that_any_score_would_share():
    words = said(audited("60,70,50,60.0", "65,75,55,55.0"))
    assert words.index("Q") < words.index("inversion") < words.index("Improvement fails")
    assert words.count("Improvement") == 1 and "was bound to fail" in words


@pytest.mark.parametrize(
    ("first", "second", "by_rounding"),
    [
        ("60,70,50,60.4", "61,70,50,59.9", True),
        ("60,70,50,70.1", "61,70,50,70.0", True),
        ("60,70,50,60.0", "61,70,50,55.0", False),
        ("60,70,50,70.1", "61,72,51,70.0", False),
    ],
)
def test_rounding_explains_only_a_small_inversion_between_rows_that_tie(first, second, by_rounding):
    found = audited(first, second)
    (inversion,) = (each for each in found.monotonicity.worst if each.to_name == "Q")
    assert (inversion.by_rounding, found.monotonicity.verdict) == (by_rounding, "fails")
    assert ("Rounding explains it" in said(found)) == by_rounding


def test_a_misfit_with_a_gap_comes_with_the_rule_for_gaps():
    options = {"score": ["1/3"] * 3, "missing": "pairwise"}
    words = said(audited("60,,50,70.0", "65,75,55,65.0", **options))
    assert words.startswith("1 of 16 values does not add up: for P,")
    assert "lacks an input. There, the other inputs share the gap's weight" in words
    assert "author" not in words and "lacks an input" not in said(
        audited("60,,50,55.0", "65,75,55,75.0", **options)
    )


def test_an_older_certificate_accuses_only_on_weights_that_its_author_gave():
    certificate = json.loads(V2.read_text())["gaps and groups"]
    report = exactcone.report(certificate, "md", work_limit=False)
    assert "add up" not in report and "39 of 40 rows follow the formula that was found" in report
    relabelled = edited(certificate, ["claims", "formula", "source"], "stated")
    report = exactcone.report(relabelled, "md", work_limit=False)
    assert "not add up" in report and "author of this report's certificate gave" in report


def test_a_low_share_is_not_called_a_low_weight():
    rows = [[(i * i * (j + 2) + i * j * j) % 101 for j in range(25)] for i in range(100)]
    words = said(exactcone.audit(rows, [1] * 25, repair=False))
    assert "says little about" in words and "under any weights" in words and "ignores" not in words


def test_a_stated_miss_comes_with_what_was_assumed(tmp_path):
    (formulas := tmp_path / "f.txt").write_text("total = a + b\nplace = rank(total)")
    table = frame("name,a,b,total,place;P,5,4,9,1;Q,1,2,3,4;R,3,3,6,2;S,0,1,1,5;T,4,4,8,9")
    words = said(exactcone.audit(table, score_column="total", formulas=formulas))
    assert "If the publisher had other rows too" in words and "Rounding is taken" in words
    assert "ignored: name. - Columns that were tested against a formula, and are no" in words
