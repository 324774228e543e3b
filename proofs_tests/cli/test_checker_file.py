"""``exactcone checker``: one file that checks a certificate where nothing is installed."""

import json
import os
import shutil
import subprocess
import tomllib
import venv
import zipfile
from pathlib import Path

import pytest

from exactcone.checker import __main__ as standing_alone
from exactcone.checker.kinds import KINDS
from exactcone.cli.main import execute
from proofs_tests.checker.corpus import forged
from proofs_tests.checker.samples import falsified, honest

ROOT = Path(__file__).parents[2]
ENVIRONMENT = os.environ | {"PYTHONPATH": "", "PYTHONIOENCODING": "ascii"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A folder with the checker's file, and a Python that has no package at all."""
    path = tmp_path_factory.mktemp("recipient")
    venv.create(path / "bare", symlinks=os.name != "nt")
    assert execute(["checker", str(path / "checker.pyz")]) == 0
    return path


def python(folder, *arguments, cwd=None):
    program = folder / "bare" / ("Scripts" if os.name == "nt" else "bin") / "python"
    return subprocess.run(
        [program, *arguments], cwd=cwd or folder, env=ENVIRONMENT, capture_output=True, text=True
    )


def checked(folder, certificate, *flags):
    (folder / "certificate.json").write_text(json.dumps(certificate))
    return python(folder, "checker.pyz", "certificate.json", *flags)


def test_nothing_is_installed_there(folder):
    for package in ("exactcone", "numpy"):
        assert "ModuleNotFoundError" in python(folder, "-c", f"import {package}").stderr


@pytest.mark.parametrize("kind", KINDS[max(KINDS)])
def test_each_kind_is_accepted_and_rejected_once_altered(folder, kind):
    accepted = checked(folder, honest(kind))
    assert (accepted.returncode, accepted.stderr) == (0, "")
    assert accepted.stdout.startswith("Accepted.\n")
    rejected = checked(folder, falsified(kind))
    assert (rejected.returncode, rejected.stderr) == (1, "")
    assert rejected.stdout.startswith("Rejected: ")


def test_it_keeps_the_work_limit(folder):
    """A long name is repeated in the statements of many designs, far past their allowance."""
    certificate = forged("ball design", {"problem/metrics": ["x" * 20_000, "y" * 20_000]})
    for part in ("claims", "evidence"):
        certificate[part] = certificate[part] | {"designs": certificate[part]["designs"] * 400}
    refused = checked(folder, certificate)
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "more than the work limit" in refused.stderr
    assert checked(folder, certificate, "--no-work-limit").returncode == 0


def test_it_says_that_it_reads_no_input(folder):
    done = checked(folder, honest("ranks"), "--input", "matrix.csv")
    assert (done.returncode, done.stdout) == (2, "")
    assert "usage: python checker.pyz" in done.stderr and "exactcone check" in done.stderr


def test_a_python_that_is_too_old_gives_no_verdict(folder):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    oldest = project["requires-python"].removeprefix(">=")
    minor = int(oldest.partition(".")[2]) - 1
    pretend = f"import runpy, sys; sys.version_info = 3, {minor}; runpy.run_path('checker.pyz')"
    done = python(folder, "-c", pretend)
    assert (done.returncode, done.stdout) == (2, "")
    assert f"needs Python {oldest} or later, and this is 3.{minor}" in done.stderr


def test_another_copy_of_the_source_gives_the_same_bytes_with_nothing_installed(folder, tmp_path):
    """The copy has other dates, and the line endings of Windows."""
    for file in (ROOT / "exactcone").rglob("*.py"):
        copy = tmp_path / file.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(file.read_text("utf-8"), "utf-8", newline="\r\n")
    done = python(folder, "-m", "exactcone", "checker", "copy.pyz", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "copy.pyz").read_bytes() == (folder / "checker.pyz").read_bytes()


def test_it_holds_every_file_of_the_checker_and_no_solver(folder):
    files = {file.relative_to(ROOT).as_posix() for file in ROOT.glob("exactcone/checker/**/*.py")}
    with zipfile.ZipFile(folder / "checker.pyz") as archive:
        assert set(archive.namelist()) == files | {"__main__.py", "exactcone/__init__.py"}


def test_checker_typed_for_check_leaves_the_certificate_alone(tmp_path, capsys):
    saved = shutil.copy(ROOT / "proofs_tests/frozen/v1/clinics-audit.json", tmp_path)
    before = Path(saved).read_bytes()
    assert execute(["checker", saved]) == 2
    assert "use exactcone check" in capsys.readouterr().err
    assert Path(saved).read_bytes() == before


def test_a_crash_is_no_rejection(tmp_path, monkeypatch, capsys):
    (tmp_path / "c.json").write_text("{}")
    monkeypatch.setattr(standing_alone, "verify_limited", lambda data: 1 // 0)
    assert standing_alone.main([str(tmp_path / "c.json")]) == 2
    assert "not judged" in capsys.readouterr().err
