"""What the manual says about the checker's files is true."""

import re

import pytest

from exactcone.checker.kinds import KINDS
from proofs_tests.checker.samples import SAMPLES, honest
from proofs_tests.checker.sizes import MANUAL, RANGE, README, ROOT, TABLE, lines, rooms

REFRESH = "run python -m proofs_tests.checker.sizes"
# An edit of this share changes nobody's idea of the size, and so needs no new figures.
DRIFT = 0.1


def number(text):
    return int(text.replace(",", ""))


def stated():
    """For each kind in the manual's table, its lines and its rooms."""
    rows = re.findall(r"\| `(\w+)` \| ([\d,]+) \| (.*) \|", TABLE.search(MANUAL.read_text())[2])
    return {kind: (number(size), names) for kind, size, names in rows}


def test_there_is_a_sample_of_every_kind():
    assert {kind: honest(kind)["kind"] for kind in SAMPLES} == {k: k for k in KINDS[max(KINDS)]}


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_manual_gives_what_a_kind_loads(kind):
    assert stated().get(kind) == (pytest.approx(lines(kind), rel=DRIFT), rooms(kind)), REFRESH


def test_the_readme_gives_the_least_and_the_most():
    sizes = [size for size, _ in stated().values()]
    given = RANGE.search(README.read_text()).groups()
    assert list(map(number, given)) == [min(sizes), max(sizes)], REFRESH


def test_the_files_that_the_specification_names_exist():
    folders = [ROOT / "exactcone" / "checker", ROOT / "proofs_tests", ROOT]
    pages = "".join(page.read_text() for page in MANUAL.parent.glob("*.md"))
    names = re.findall(r"`([\w/]+\.py)`", pages)
    assert names
    assert [name for name in names if not any((at / name).exists() for at in folders)] == []
