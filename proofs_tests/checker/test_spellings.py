"""A certificate counts by its values, however its numbers and its text are written."""

import json
import re
from fractions import Fraction

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import parse, verify
from exactcone.checker.core.reading import Rejected
from exactcone.symbolic import prove
from proofs_tests.checker.corpus import CORPUS, forged
from proofs_tests.checker.edits import edited, nodes

TABLE = pd.DataFrame({"a": [1, 4, 2, 7, 5, 3], "b": [5, 3, 2, 1, 9, 8]}).eval("s = a + 2 * b")
# What version 2 adds to the corpus.
NEWER = {
    "recovered formula": lambda: exactcone.audit(TABLE, score_column="s"),
    "stated formula": lambda: exactcone.audit(TABLE, [1, 3], score_column="s"),
    "gaps": lambda: exactcone.audit(TABLE.replace(9, None), [1, 1, -1], missing="pairwise"),
    "shares": lambda: exactcone.design_all(TABLE, explain="80%"),
    "positions": lambda: exactcone.positions(TABLE, score_column="s"),
    "any positions": lambda: exactcone.positions(TABLE, vary="any"),
    "complete": lambda: exactcone.convert(
        exactcone.Polyhedron("V", [[1, 0, 0], [1, 1, 0], [0, 1, 1]])
    ),
}
FALLS = "claims/improvement/worst_falls"


def respelt(certificate):
    """With 1 as 02/02 and 0 as -00/02, or as 01 and -00 in evidence that must be integers."""
    for part in ("problem", "claims", "evidence"):
        for path, text in list(nodes(certificate[part], (part,))):
            if "labels" in path or not (isinstance(text, str) and re.fullmatch("-?[0-9/]+", text)):
                continue
            x = Fraction(text)
            sign = "-" * (x <= 0)
            doubled = edited(
                certificate, path, f"{sign}0{2 * abs(x.numerator)}/0{2 * x.denominator}"
            )
            if part == "evidence" and wants_an_integer(doubled):
                certificate = edited(certificate, path, f"{sign}0{abs(x)}")
            else:
                certificate = doubled
    return certificate


def wants_an_integer(certificate):
    try:
        verify(certificate)
    except Rejected as rejection:
        return "expected integers" in str(rejection)
    return False


def everything_said(certificate):
    report = exactcone.report(certificate, "md", work_limit=False)
    return verify(certificate), re.sub("[0-9a-f]{64}", "", report), prove(certificate)


@pytest.mark.parametrize("name", [*CORPUS, *NEWER])
def test_another_spelling_of_every_number_changes_no_word(name):
    original = CORPUS.get(name) or NEWER[name]().certificate
    changed = respelt(original)
    assert changed != original
    assert everything_said(changed) == everything_said(original)


@pytest.mark.parametrize("name", ["audit finite", "audit convex", "audit hull holds"])
def test_a_rational_fall_may_be_written_as_a_root(name):
    falls = CORPUS[name]["claims"]["improvement"]["worst_falls"]
    roots = [
        {"sqrt": str(Fraction(fall) ** 2)} if isinstance(fall, str) and fall[0].isdigit() else fall
        for fall in falls
    ]
    assert roots != falls
    assert everything_said(forged(name, {FALLS: roots})) == everything_said(CORPUS[name])


def test_a_rational_root_may_be_written_as_that_rational():
    original = exactcone.audit(exactcone.Ball(2), [3, 4], repair=False).certificate
    path = FALLS.split("/")
    plain = edited(original, path, ["8/5", "6/5"])
    roots = edited(original, path, [{"sqrt": "64/25"}, {"sqrt": "36/25"}])
    assert everything_said(plain) == everything_said(roots)
    assert "the largest fall is 8/5 for 'x1', 6/5 for 'x2'" in " ".join(verify(roots))
    for wrong in ("-8/5", "64/25", {"sqrt": "8/5"}, {"sqrt": "65/25"}, {"sqrt": "-64/25"}):
        forgery = edited(original, path, [wrong, "6/5"])
        with pytest.raises(Rejected, match="worst falls"):
            verify(forgery)
        with pytest.raises(exactcone.CertificateError, match="not the one claimed"):
            prove(forgery)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_the_encodings_of_json(encoding):
    certificate = forged("audit finite", {"problem/metrics/metrics/0": "qualité 😀"})
    text = json.dumps(certificate, ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert parse(text.encode(encoding)) == certificate
