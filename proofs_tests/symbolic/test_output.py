"""What the symbolic pass prints: users' names and signs, long proofs, radicals and LaTeX."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

import exactcone
from exactcone import CertificateError, Model, symbolic
from exactcone.cli.main import execute
from exactcone.symbolic import prove
from exactcone.symbolic.forms import Span, rationals
from exactcone.symbolic.orthonormal import confirm_orthonormal
from proofs_tests.symbolic.test_symbolic import CASES, FINITE, TABLE, certificate, flat

AWKWARD = [r"\input{x} $5% a_b", "naïve ≥ 中\x1b[2J\n}", "__import__('os').abort()"]
HUGE = 7**6000


def awkward():
    return exactcone.audit(TABLE, [1, -1, 0], names=AWKWARD, domain="convex").certificate


def huge():
    return exactcone.design([[0, 0, 0], [1, 0, HUGE], [0, 1, HUGE + 1]]).certificate


def test_identities_are_in_the_users_names_and_signs():
    model = Model(["care", "cost", "value"], ["value = 2*care - cost/4"], lower_is_better=["cost"])
    lines = map(str.strip, prove(exactcone.design(model).certificate).split("\n"))
    assert {"S2 = -cost", "-Δcost = ΔS2", "Δvalue = 2 ΔS1 + 1/4 ΔS2"} <= set(lines)


def test_a_published_column_is_shown_to_be_linear():
    assert "Δx3 = Δx1 + Δx2" in prove(FINITE["published"]().certificate)


def test_names_stay_text():
    text = prove(awkward())
    assert AWKWARD[0] in text
    assert AWKWARD[2] in text
    assert all(line.isprintable() for line in text.split("\n"))
    assert r"\input" not in prove(awkward(), latex=True)


def test_a_name_is_not_mistaken_for_a_symbol():
    assert 'S1 = "t1"' in prove(exactcone.design(Model(["t1"])).certificate)


def test_rows_that_are_not_printed_are_verified():
    found = exactcone.ranks([[1, t, t * t] for t in range(40)]).certificate
    assert "24 more, verified but not printed" in flat(prove(found))
    found["evidence"]["frame"]["separators"][-1] = ["1", "0", "0"]
    with pytest.raises(CertificateError, match="w40 is not separated"):
        prove(found)


def test_numbers_past_pythons_limit_on_digits():
    found = huge()
    text = prove(found, orthonormal=True)
    assert "rounded for printing only" in text
    assert "ZᵀZ = I" in text
    found["problem"]["set"]["points"][1][2] += "1"
    with pytest.raises(CertificateError):
        prove(found)


def test_the_printed_basis_is_orthonormal_and_spans_the_hull():
    model = Model(["a", "b", "c", "d"], ["a + c = b + 3*d"])
    text = prove(exactcone.design(model).certificate, orthonormal=True)
    printed = re.findall(r"z\d = \((.*?)\) / \(?(\d*)√(\d+)", text)
    columns = [
        sympy.Matrix([int(x) for x in u.split(",")]) / (int(factor or 1) * sympy.sqrt(int(n)))
        for u, factor, n in printed
    ]
    Z = sympy.Matrix.hstack(*columns)
    assert sympy.eye(3) == Z.T * Z
    assert (sympy.Matrix([[1, -1, 1, -3]]) * Z).is_zero_matrix


@pytest.mark.parametrize(("second", "square"), [("1 -1 0", 3), ("1 0 0", 1), ("0 0 1", 1)])
def test_a_wrong_basis_is_refused(second, square):
    plane = Span([0, 1], [rationals(row) for row in ("10", "01", "00")])
    with pytest.raises(CertificateError):
        confirm_orthonormal([(rationals("110"), 2), (rationals(second.split()), square)], plane)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(tmp_path):
    certificates = [awkward(), huge(), FINITE["published"]().certificate, *map(certificate, CASES)]
    documents = [prove(each, latex=True, orthonormal=True) for each in certificates]
    parts = [re.split(r"\\(?:begin|end)\{document\}", each) for each in documents]
    assert len({preamble for preamble, _, _ in parts}) == 1
    bodies = "".join(body for _, body, _ in parts)
    (tmp_path / "proof.tex").write_text(rf"{parts[0][0]}\begin{{document}}{bodies}\end{{document}}")
    command = ["pdflatex", "-no-shell-escape", "-halt-on-error", "-draftmode", "proof.tex"]
    done = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True)
    assert done.returncode == 0, done.stdout[-2000:]
    assert b"Overfull" not in done.stdout


def test_the_command_with_and_without_flint(tmp_path, capsys):
    path = tmp_path / "design.json"
    path.write_text(json.dumps(huge()))
    arguments = ["check", str(path), "--symbolic", "--orthonormal"]
    assert execute(arguments) == 0
    plain = subprocess.run(
        [sys.executable, "-m", "exactcone", *arguments],
        env=os.environ | {"SYMPY_GROUND_TYPES": "python", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert plain.stdout == capsys.readouterr().out
    assert "No identity or sign failed" in plain.stdout


def test_no_arithmetic_is_shared():
    borrowed = {
        alias.name
        for path in Path(symbolic.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom)
        and re.match(r"exactcone\.(?!symbolic|documents)", node.module)
        for alias in node.names
    }
    assert borrowed == {"CertificateError", "DOMAIN_KINDS", "Json", "show"}
