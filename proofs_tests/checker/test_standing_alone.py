"""Both commands check a certificate with no third-party package in reach."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from exactcone.cli.checker import archive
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


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("full", [["stdout"], ["stdout", "stderr"], ["stderr"]], ids=" and ".join)
@pytest.mark.parametrize("rank", [2, 1, None], ids=["accepted", "rejected", "unreadable"])
def test_a_verdict_that_cannot_be_written_is_not_judged(tmp_path, full, rank):
    path, program = tmp_path / "certificate.json", tmp_path / "checker.pyz"
    path.write_text(json.dumps(forged("pointed", {"claims/rank": rank}) if rank else {}))
    program.write_bytes(archive())
    with open("/dev/full", "w") as device:
        streams = dict.fromkeys(["stdout", "stderr"], subprocess.PIPE) | dict.fromkeys(full, device)
        command, buffered = [sys.executable, "-S", program, path], {"PYTHONUNBUFFERED": ""}
        done = subprocess.run(command, env=os.environ | buffered, check=False, **streams)
    assert done.returncode == (2 if "stdout" in full else {2: 0, 1: 1, None: 2}[rank])
    if full == ["stdout"]:
        assert len(done.stderr.splitlines()) == 1
