"""Other hosts than a Python started on Linux: applications, notebooks and Windows."""

import io
import json
import os
import signal
import subprocess
import sys
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import exactcone
from exactcone import InputError, Polyhedron
from exactcone.checker.allowance import interpreter
from exactcone.cli.main import execute
from exactcone.cones import child
from exactcone.formats.output import write_atomically
from proofs_tests.checker.samples import falsified, honest

SUITE = Path(__file__).parent / "frozen" / "v1" / "oracle-suite.jsonl"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="imitates the others on Linux")


def script(path, body):
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


@pytest.fixture(params=["none", "empty", "absent", "application", "frozen", "another version"])
def no_interpreter(request, monkeypatch, tmp_path):
    """Each way of having no Python to start. The application must never be started again."""
    launched = tmp_path / "launched"
    executables = {
        "none": None,
        "empty": "",
        "absent": str(tmp_path / "absent" / "python3"),
        "application": script(tmp_path / "pythonservice", f"touch '{launched}'"),
        "frozen": script(tmp_path / "python", f"touch '{launched}'"),
        "another version": script(tmp_path / "python3", f"echo {0x030912F0}"),
    }
    monkeypatch.setattr(sys, "executable", executables[request.param])
    if request.param == "frozen":
        monkeypatch.setattr(sys, "frozen", True, raising=False)
    if request.param == "another version":
        monkeypatch.setattr(sys, "orig_argv", [])
    yield
    assert not launched.exists()


@pytest.mark.usefixtures("no_interpreter")
def test_without_an_interpreter_a_check_warns_that_the_limit_is_off():
    with pytest.warns(RuntimeWarning, match="work limit is off"):
        checked = exactcone.check(honest("ranks"))
    assert checked.accepted and "work limit is off" in checked.warnings[0]
    with pytest.warns(RuntimeWarning, match="work limit is off"):
        assert "checked in exact arithmetic" in exactcone.report(honest("ranks"), "md")
    with pytest.warns(RuntimeWarning), pytest.raises(exactcone.CertificateError, match="bound"):
        exactcone.check(falsified("ranks"))


@pytest.mark.filterwarnings("error")
@pytest.mark.usefixtures("no_interpreter")
def test_no_warning_where_no_limit_was_asked_for():
    assert exactcone.check(honest("ranks"), work_limit=False).warnings == ()
    assert exactcone.check(exactcone.ranks([[1]])).warnings == ()


@pytest.mark.filterwarnings("error")
def test_an_embedded_python_that_knows_its_interpreter_keeps_the_limit(monkeypatch):
    monkeypatch.setattr(sys, "orig_argv", [])
    assert interpreter() == sys.executable
    assert exactcone.check(honest("ranks")).warnings == ()


@pytest.mark.usefixtures("no_interpreter")
def test_without_an_interpreter_qhull_and_cddlib_run_here_and_leave_our_limits_alone():
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    square = list(product([1], [-1, 1], [-1, 1]))
    normals = child.in_child("cddlib", "exactcone.cones.cddlib:facets", (square,), int)
    assert sorted(map(tuple, normals)) == [(1, -1, 0), (1, 0, -1), (1, 0, 1), (1, 1, 0)]
    qhull = "exactcone.exact.proposals.qhull:simplices_within_memory"
    sides = child.in_child("Qhull", qhull, (np.array(square, float)[:, 1:], False), int)
    assert sorted(map(sorted, sides.tolist())) == [[0, 1], [0, 2], [1, 3], [2, 3]]
    assert resource.getrlimit(resource.RLIMIT_DATA) == before


@pytest.mark.usefixtures("no_interpreter")
def test_without_an_interpreter_the_oracle_loads_no_function(capsys):
    assert execute(["oracle", "run", str(SUITE), "--callable", "math:sqrt"]) == 2
    assert "no Python interpreter" in capsys.readouterr().err


def test_a_notebook_takes_what_is_saved_to_standard_output_as_text(monkeypatch):
    monkeypatch.setattr(sys, "stdout", cell := io.StringIO())
    found = exactcone.design([[0, 1], [1, 0]], names=["größe", "b"])
    found.save("-")
    assert json.loads(cell.getvalue()) == found.certificate
    write_atomically("-", "≥")
    Polyhedron("H", [[0, 1]]).write_cdd("-")
    assert "≥" in cell.getvalue() and cell.getvalue().endswith("end\n")
    with pytest.raises(InputError, match="takes only text"):
        write_atomically("-", b"\xff")


def test_standard_input_may_be_text(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("größe,b\n0,1\n1,0\n"))
    assert exactcone.design("-").metrics == ("größe", "b")


def test_a_program_without_standard_streams_is_told_so(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdin", None)
    monkeypatch.setattr(sys, "stdout", None)
    with pytest.raises(InputError, match="standard input: cannot be read: it is closed"):
        exactcone.design("-")
    with pytest.raises(InputError, match="standard output is closed"):
        write_atomically("-", "text")
    assert os.listdir() == []


def test_a_dead_child_is_reported_on_windows(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(subprocess.Popen, "kill", subprocess.Popen.terminate)
    monkeypatch.delattr(signal, "SIGKILL")
    with pytest.raises(ChildProcessError, match="status 5"):
        child.in_child("cddlib", "os:_exit", (5,), int)


def test_every_module_loads_and_the_oracle_declines_without_what_windows_lacks():
    program = """
import os, pkgutil, signal, sys
import exactcone, matplotlib.figure, scipy.optimize, sympy
for name in "SIGKILL SIGPIPE SIGCHLD SIG_BLOCK SIG_SETMASK pthread_sigmask".split():
    delattr(signal, name)
for name in "fork setsid setpgid WNOHANG set_blocking".split():
    delattr(os, name)
sys.modules["resource"] = None
for module in pkgutil.walk_packages(exactcone.__path__, "exactcone."):
    __import__(module.name)
from exactcone.cli.main import execute
sys.exit(execute(["oracle", "run", sys.argv[1], "--callable", "math:sqrt"]))
"""
    done = subprocess.run([sys.executable, "-c", program, SUITE], capture_output=True, text=True)
    assert done.returncode == 2 and "on Windows, use WSL" in done.stderr, done.stderr
