"""The command as a process: signals, pipes, full disks, memory caps and workers."""

import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from benchmarks import families
from benchmarks.processes import write_rows
from exactcone.exact import limits

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc and /dev/full")

COMMAND = [sys.executable, "-m", "exactcone"]
CLINICS = str(Path(__file__).parents[2] / "examples" / "clinics.csv")


def run(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run([*COMMAND, *map(str, arguments)], text=True, timeout=120, **options)


def members(session):
    """The living processes of a session."""
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, _, own = path.read_text().rpartition(")")[2].split()[:4]
            found += [path.parent.name] * (int(own) == session and state != "Z")
    return found


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.02)
    return condition()


@pytest.fixture
def explosive(tmp_path):
    """A cube in 40 dimensions, which has 2^40 vertices."""
    rows = [[1, *(sign * (i == j) for j in range(40))] for i in range(40) for sign in (1, -1)]
    lines = "".join(" ".join(map(str, row)) + "\n" for row in rows)
    (tmp_path / "cube.ine").write_text(f"H-representation\nbegin\n80 41 integer\n{lines}end\n")
    return [*COMMAND, "convert", str(tmp_path / "cube.ine"), "-o", str(tmp_path / "cube.ext")]


def test_an_exploding_conversion_shows_progress_and_obeys_the_time_limit(explosive, tmp_path):
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [*explosive, "--time-limit", "3"], stderr=terminal, start_new_session=True
    )
    assert process.wait(60) == 3
    assert b"double description" in os.read(screen, 10_000)
    assert not members(process.pid) and os.listdir(tmp_path) == ["cube.ine"]
    os.close(screen)
    os.close(terminal)


@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_signal_leaves_no_child_and_no_file(explosive, tmp_path, number, status):
    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    command = [*explosive, "--method", "exact"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=listen
    ) as process:
        assert eventually(lambda: len(members(process.pid)) == 2)
        process.send_signal(number)
        assert process.wait(60) == status and b"Traceback" not in process.stderr.read()
    assert eventually(lambda: not members(process.pid)) and os.listdir(tmp_path) == ["cube.ine"]


def test_the_large_example_of_cddlib_meets_the_time_limit(public_data):
    given = public_data / "cdd" / "sampleh8.ine"
    assert run("convert", given, "--method", "exact", "--time-limit", 2).returncode == 3


@pytest.mark.parametrize("flags", [[], ["--certificate", "-"]])
def test_a_closed_pipe_ends_quietly(flags):
    reader, writer = os.pipe()
    os.close(reader)
    done = run("design", CLINICS, *flags, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


def test_a_full_disk_is_reported_and_the_old_file_kept(tmp_path):
    with open("/dev/full", "w") as full:
        done = run("design", CLINICS, stdout=full)
    assert (
        done.returncode == 2 and "No space left" in done.stderr and "Traceback" not in done.stderr
    )

    old = tmp_path / "c.json"
    old.write_text("old")
    done = run(
        "design",
        CLINICS,
        "--certificate",
        old,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200)),
    )
    assert done.returncode == 2 and "c.json: cannot be written" in done.stderr
    assert (os.listdir(tmp_path), old.read_text()) == (["c.json"], "old")


@pytest.mark.parametrize(
    ("command", "name", "text"),
    [
        ("ranks", "m.csv", "1,1e999999999"),
        ("ranks", "m.json", "[" * 10**6),
        ("check", "c.json", '{"a":' * 10**6),
        ("design", "m.toml", 'metrics = ["a"]\nconstraints = ["a <= 1e999999999"]'),
        ("reduce", "m.ine", "begin 1000000000000 3 integer 1 2 3 end"),
    ],
    ids=["exponent", "nested matrix", "nested certificate", "model", "declared size"],
)
def test_input_past_the_limits_is_refused_under_a_cap_on_memory(tmp_path, command, name, text):
    (tmp_path / name).write_text(text)
    done = run(
        command,
        tmp_path / name,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
    )
    assert done.returncode == 2 and name in done.stderr and "Traceback" not in done.stderr


def test_a_small_file_needs_less_memory_than_the_largest_allowed(tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (500_000 * 1024, 500_000 * 1024))

    saved, suite = tmp_path / "c.json", Path(__file__).parents[1] / "frozen/v1/oracle-suite.jsonl"
    assert run("design", CLINICS, "--certificate", saved, preexec_fn=cap).returncode == 0
    assert run("check", saved, "--input", CLINICS, preexec_fn=cap).returncode == 0
    assert run("check", "-", input=saved.read_text(), preexec_fn=cap).returncode == 0
    load = f"from exactcone.oracle import load_suite; load_suite({str(suite)!r})"
    subprocess.run([sys.executable, "-c", load], preexec_fn=cap, check=True)


def test_an_endless_file_is_read_only_to_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 3 * 2**20)
    with open("/dev/zero", "rb") as endless:
        assert 3 * 2**20 < len(limits.read_to_limit(endless)) <= 4 * 2**20


def test_the_certificate_is_the_same_whatever_the_workers_and_the_hash_seed(tmp_path):
    matrix = write_rows(tmp_path / "m.csv", families.few_extreme(400, 30, 50))
    runs = [
        run(
            "ranks",
            matrix,
            "--certificate",
            "-",
            "--jobs",
            jobs,
            env=os.environ | {"PYTHONHASHSEED": jobs},
        )
        for jobs in "12"
    ]
    assert runs[0].stdout == runs[1].stdout and '"kind":"ranks"' in runs[0].stdout


def test_a_small_matrix_loads_no_heavy_library():
    script = (
        "import sys\nfrom exactcone.cli.main import execute\n"
        f"execute(['ranks', {CLINICS.replace('clinics', 'square')!r}])\n"
        "print(sys.modules.keys() & {'numpy', 'scipy', 'sympy', 'matplotlib', 'openpyxl', 'cdd'})"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.endswith("\nset()\n")
