"""The rules by which ``pytest --quick`` chooses its tests."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]

SAMPLE = """
import doctest, subprocess, sys
import pytest

@pytest.mark.parametrize("case", [1, 2])
def test_cases(case): pass

def test_data(public_data): pass

@pytest.mark.slow
def test_marked(): pass

def test_process():
    subprocess.run([sys.executable, "-S", "-c", ""])

def test_process_in_a_doctest():
    example = doctest.DocTestParser().get_doctest(">>> test_process()", globals(), "", "", 0)
    assert not doctest.DocTestRunner().run(example).failed

def test_failure():
    assert False
"""


def test_the_quick_part_follows_from_what_each_test_does(tmp_path):
    (tmp_path / "proofs_tests" / "checker").mkdir(parents=True)
    for name in ("__init__.py", "conftest.py", "quick.py", "../conftest.py"):
        shutil.copy(ROOT / "proofs_tests" / name, tmp_path / "proofs_tests" / name)
    (tmp_path / "proofs_tests" / "test_any.py").write_text(SAMPLE)
    (tmp_path / "proofs_tests" / "checker" / "test_forged.py").write_text(SAMPLE)
    command = [sys.executable, "-m", "pytest", "--quick", "-v", "--tb=no", "-rN"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    lines = run.stdout.splitlines()
    assert {" ".join(line.split()[:2]).split("/")[-1] for line in lines if "::" in line} == {
        "test_any.py::test_cases[1] PASSED",
        "test_any.py::test_process SKIPPED",
        "test_any.py::test_process_in_a_doctest SKIPPED",
        "test_any.py::test_failure FAILED",
        "test_forged.py::test_cases[1] PASSED",
        "test_forged.py::test_cases[2] PASSED",
        "test_forged.py::test_process PASSED",
        "test_forged.py::test_process_in_a_doctest PASSED",
        "test_forged.py::test_failure FAILED",
    }
