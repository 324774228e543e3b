"""A certificate that takes too much work for its size is refused, unless the limit is lifted.

The limits are lowered here. benchmarks/work_limit.py measures the real ones.
"""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

import exactcone
from benchmarks import costly
from exactcone.checker import allowance
from exactcone.checker.__main__ import main as standing_alone
from exactcone.checker.allowance import verify_limited
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.cli.main import execute
from proofs_tests.checker.corpus import CORPUS, forged

ADVICE = "work limit.*work_limit=False"
HONEST = CORPUS["audit finite"]


def as_file(certificate):
    return json.dumps(certificate, separators=(",", ":")).encode()


@pytest.fixture
def no_allowance(monkeypatch):
    monkeypatch.setattr(allowance, "WORDS", 10)


def test_within_the_limit_the_outcome_is_the_checkers():
    named = forged("audit finite", {"problem/metrics/metrics/0": "é\ud800\n"})
    assert verify_limited(as_file(named)) == verify(named)
    with pytest.raises(Rejected, match="the claimed rank is wrong"):
        verify_limited(as_file(forged("pointed", {"claims/rank": 1})))
    with pytest.raises(Unreadable, match=r"^line 1, column 2: not JSON"):
        verify_limited(b"{")


def test_time_is_limited_inside_long_arithmetic_and_from_any_thread(monkeypatch):
    monkeypatch.setattr(allowance, "SECONDS", 1)
    with ThreadPoolExecutor() as pool:
        slow, quick = (pool.submit(exactcone.check, c) for c in (costly.long_denominator(), HONEST))
    assert quick.result().accepted
    with pytest.raises(exactcone.InputError, match=ADVICE):
        slow.result()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits the memory")
def test_memory_is_limited(monkeypatch):
    monkeypatch.setattr(allowance, "MEMORY", 60 * 10**6)
    monkeypatch.setattr(allowance, "SECONDS", 10**6)
    assert verify_limited(as_file(HONEST))
    with pytest.raises(Unreadable, match=ADVICE):
        verify_limited(as_file(costly.many_denominators()))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits the memory")
def test_what_python_maps_as_it_starts_is_not_counted(monkeypatch):
    """A free-threaded Python starts with a gigabyte."""
    mapping = "import mmap; held = mmap.mmap(-1, 2**30, prot=0); "
    monkeypatch.setattr(allowance, "_CHILD", mapping + allowance._CHILD)
    monkeypatch.setattr(allowance, "MEMORY", 60 * 10**6)
    monkeypatch.setattr(allowance, "SECONDS", 10**6)
    assert verify_limited(as_file(HONEST)) == verify(HONEST)
    with pytest.raises(Unreadable, match=ADVICE):
        verify_limited(as_file(costly.many_denominators()))


def test_a_larger_file_gets_more_in_proportion(monkeypatch):
    monkeypatch.setattr(allowance, "WORDS", len(json.dumps(verify(HONEST))) // 2)
    with pytest.raises(Unreadable, match="9 s of processor time, 570 MB"):
        verify_limited(as_file(HONEST).ljust(190_000))
    assert verify_limited(as_file(HONEST).ljust(210_000))


@pytest.mark.usefixtures("no_allowance")
@pytest.mark.parametrize(
    "command",
    [
        standing_alone,
        lambda rest: execute(["check", *rest]),
        lambda rest: execute(["report", *rest, "--format=md"]),
    ],
    ids=["checker", "check", "report"],
)
def test_a_refusal_names_the_flag_that_lifts_the_limit(tmp_path, capsys, command):
    path = tmp_path / "certificate.json"
    path.write_bytes(as_file(HONEST))
    assert command([str(path)]) == 2
    printed = capsys.readouterr()
    assert "--no-work-limit" in printed.err
    assert not printed.out
    assert command([str(path), "--no-work-limit"]) == 0
    assert "Improvement fails" in capsys.readouterr().out


@pytest.mark.usefixtures("no_allowance")
def test_the_solver_and_its_results_are_never_refused():
    found = exactcone.audit([[1, 5], [4, 3], [2, 2]], [1, 1])
    assert exactcone.check(found).accepted
    assert "Improvement fails" in exactcone.report(found, "md")
    assert exactcone.check(found.certificate, work_limit=False).accepted
    with pytest.raises(exactcone.InputError, match=ADVICE):
        exactcone.report(found.certificate, "md")


@pytest.mark.parametrize("program", ["no such program", "true", "false"])
def test_no_answer_is_no_acceptance(monkeypatch, program):
    monkeypatch.setattr(allowance, "interpreter", lambda: program)
    with pytest.raises(Unreadable, match=r"not judged.*--no-work-limit"):
        verify_limited(as_file(HONEST))


def test_modules_beside_the_certificate_are_not_loaded(tmp_path, monkeypatch):
    (tmp_path / "json.py").write_text("raise SystemExit(1)")
    monkeypatch.chdir(tmp_path)
    assert verify_limited(as_file(HONEST)) == verify(HONEST)


def test_a_value_that_is_not_json_is_still_rejected_at_its_place():
    with pytest.raises(exactcone.CertificateError, match="expected strings"):
        exactcone.check(forged("inside", {"problem/rows/0/0": Fraction(1)}))
