import ctypes
import os
import signal
import subprocess
import sys
import time

import pytest

from exactcone import InputError
from exactcone.oracle import Case, Suite, judge

ONE, TWO = Case.of([[1]]), Case.of([[1], [2]])
LINGERING = """
import os, subprocess, time

def ranks(rows):
    stray = subprocess.Popen(["sleep", "60"], start_new_session=True)
    with open("pids.tmp", "w") as file:
        print(os.getpid(), os.getppid(), stray.pid, file=file)
    os.rename("pids.tmp", "pids")
    time.sleep(60)

if __name__ == "__main__":
    ranks(None)
"""
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="adopting orphans needs Linux")


def outcomes(implementation, cases=(ONE,), time_limit=10):
    found = judge(implementation, cases, time_limit=time_limit, shrink_time=0)
    return [(verdict.outcome, " ".join(verdict.reasons)) for verdict in found.verdicts]


def running(pid):
    try:
        with open(f"/proc/{pid}/stat") as file:
            return file.read().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def eventually(condition):
    deadline = time.monotonic() + 20
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


def flood():
    while True:
        print("x" * 100_000)


@pytest.mark.parametrize(
    ("fault", "outcome", "reason"),
    [
        (lambda: 1 / 0, "crashed", "ZeroDivisionError: division by zero (test_processes.py"),
        (lambda: sys.exit(0), "crashed", "SystemExit"),
        (lambda: os._exit(0), "crashed", "exited with status 0"),
        (lambda: ctypes.string_at(0), "crashed", "signal 11"),
        (lambda: signal.raise_signal(signal.SIGINT), "crashed", "signal 2"),
        (input, "crashed", "EOFError"),
        (flood, "nonsense", "more than 16 MiB"),
    ],
)
def test_a_fault_is_a_verdict_and_the_next_case_still_runs(fault, outcome, reason):
    first, second = outcomes(lambda rows: fault() if len(rows) == 1 else {"rank": 1}, [ONE, TWO])
    assert first[0] == outcome and reason in first[1]
    assert second == ("passed", "")


def test_a_family_is_given_up_after_three_time_outs():
    def deaf(rows):
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        while True:
            pass

    found = outcomes(deaf, [ONE] * 4, time_limit=0.05)
    assert found == [("timed out", "gave no answer within 0.05 s")] * 3 + [("skipped", "")]


def test_a_closure_keeps_one_process_and_its_chatter_stays_there(capfd):
    calls = []

    def counting(rows):
        print("chatter")
        os.write(1, b"more chatter")
        calls.append(rows)
        return {"rank": len(calls)}

    found = judge(counting, [ONE] * 3, shrink_time=0)
    assert [verdict.reported["rank"] for verdict in found.verdicts] == [1, 2, 3]
    assert not calls and capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("script", "outcome", "reason"),
    [
        ("cat >&2; printf '{\\n\"rank\": 1}'", "passed", ""),
        ("sleep 60 & echo '{\"rank\": 1}'", "passed", ""),
        (
            "echo '{\"rank\": 1}'; echo oops >&2; exit 3",
            "crashed",
            "3: its last message was 'oops'",
        ),
        ("kill -SEGV $$", "crashed", "signal 11"),
        ("true", "nonsense", "printed nothing"),
        ("echo done; echo '{\"rank\": 1}'", "nonsense", "not one JSON value"),
        ("printf '\\377\\033[2J'", "nonsense", "\\x1b[2J"),
        ("yes [ | head -n 100000", "nonsense", "not one JSON value"),
        ("yes", "nonsense", "16 MiB"),
        ("yes >&2", "nonsense", "16 MiB"),
    ],
)
def test_programs(script, outcome, reason):
    ((found, why),) = outcomes(["sh", "-c", script])
    assert found == outcome and reason in why


def test_a_program_that_never_reads_a_long_request_times_out():
    long = Case.of([[2.0**-1000]] * 200)
    assert outcomes(["sleep", "60"], [long], time_limit=0.1)[0][0] == "timed out"


def test_a_named_function_is_imported_once_however_often_it_crashes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fragile.py").write_text(
        "import os\nprint('loading')\nwith open('imports', 'a') as file: file.write('x')\n"
        "def ranks(rows): return os.abort() if len(rows) == 1 else {'rank': 1}\n"
    )
    found = outcomes("fragile:ranks", [ONE, ONE, TWO])
    assert [outcome for outcome, _ in found] == ["crashed", "crashed", "passed"]
    assert (tmp_path / "imports").read_text() == "x"


@pytest.mark.parametrize(
    ("implementation", "cause"),
    [
        ("json", "expected module:function"),
        ("absent.py:ranks", "no such file"),
        ("json:ranks", "has no attribute 'ranks'"),
        ("quits.py:ranks", "cannot be loaded: exited with status 4"),
        (["./absent"], "no such program"),
        (["./quits.py"], "not executable"),
        (["./headless"], "cannot be started"),
        ([], "expected a function"),
    ],
)
def test_what_cannot_be_started_is_bad_input(tmp_path, monkeypatch, implementation, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "quits.py").write_text("import os\nos._exit(4)")
    (tmp_path / "headless").write_text("print(1)")
    (tmp_path / "headless").chmod(0o755)
    with pytest.raises(InputError, match=cause):
        outcomes(implementation)


@on_linux
def test_a_run_leaves_no_process_and_no_descriptor(tmp_path):
    def detaching(rows):
        stray = subprocess.Popen(["sleep", "60"], start_new_session=True)
        (tmp_path / "pids").write_text(f"{os.getpid()} {os.getppid()} {stray.pid}")
        return {"rank": 1}

    before = os.listdir("/proc/self/fd")
    assert outcomes(detaching) == [("passed", "")]
    assert not any(map(running, (tmp_path / "pids").read_text().split()))
    assert set(os.listdir("/proc/self/fd")) <= set(before)


@on_linux
@pytest.mark.parametrize(
    ("ending", "status", "subject"),
    [
        (signal.SIGINT, 130, ["--callable", "lingering.py:ranks"]),
        (signal.SIGTERM, 143, ["--command", f"'{sys.executable}' lingering.py"]),
        (signal.SIGKILL, -9, ["--callable", "lingering.py:ranks"]),
    ],
)
def test_no_process_outlives_an_interrupted_run(tmp_path, ending, status, subject):
    (tmp_path / "lingering.py").write_text(LINGERING)
    (tmp_path / "s.jsonl").write_text(Suite((ONE,)).dumps())
    with subprocess.Popen(
        [sys.executable, "-m", "exactcone", "oracle", "run", "s.jsonl", *subject],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert eventually((tmp_path / "pids").exists)
        run.send_signal(ending)
        assert b"Traceback" not in run.communicate(timeout=20)[1]
    assert run.returncode == status
    assert eventually(lambda: not any(map(running, (tmp_path / "pids").read_text().split())))
