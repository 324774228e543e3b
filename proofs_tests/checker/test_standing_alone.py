"""Both commands check a certificate with no third-party package in reach."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from proofs_tests.checker.corpus import CORPUS, forged

COMMANDS = [["exactcone.checker"], ["exactcone", "check"]]


def run(*arguments):
    """``-S`` leaves out site-packages, and an ASCII terminal cannot show every statement."""
    return subprocess.run(
        [sys.executable, "-S", *map(str, arguments)],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONPATH": "", "PYTHONIOENCODING": "ascii"},
        capture_output=True,
        text=True,
        check=False,
    )


def test_the_dependencies_are_out_of_reach():
    assert "ModuleNotFoundError" in run("-c", "import numpy").stderr


@pytest.mark.parametrize("command", COMMANDS, ids=" ".join)
@pytest.mark.parametrize(
    ("certificate", "status", "words"),
    [
        (CORPUS["pointed"], 0, "The cone rank is 2"),
        (CORPUS["audit convex"], 0, "Optimality holds"),
        (forged("pointed", {"claims/rank": 1}), 1, "the claimed rank is wrong"),
        ({}, 2, "not an exactcone certificate"),
    ],
)
def test_status_and_words(tmp_path, command, certificate, status, words):
    path = tmp_path / "certificate.json"
    path.write_text(json.dumps(certificate))
    done = run("-m", *command, path)
    assert done.returncode == status, done.stderr
    assert words in done.stdout + done.stderr
