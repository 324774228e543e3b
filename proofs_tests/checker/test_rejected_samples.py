"""The frozen samples that every checker must reject."""

import json
from pathlib import Path

import pytest

from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from exactcone.checker.kinds import KINDS
from proofs_tests.checker.edits import edited

FILES = sorted((Path(__file__).parents[1] / "frozen" / "rejected").glob("*.jsonl"))
SAMPLES = [json.loads(line) for file in FILES for line in file.read_text().splitlines()]

each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample["name"])


def mended(sample):
    certificate = sample["certificate"]
    for step in sample["mend"]:
        assert step["op"] == "replace"
        keys = [int(key) if key.isdigit() else key for key in step["path"].split("/")[1:]]
        certificate = edited(certificate, keys, step["value"])
    return certificate


@each_sample
def test_a_sample_is_rejected_for_its_reason(sample):
    with pytest.raises(Rejected) as raised:
        verify(sample["certificate"])
    assert sample["message"] in str(raised.value)


@each_sample
def test_nothing_else_is_wrong_with_it(sample):
    assert verify(mended(sample))


@pytest.mark.parametrize(
    ("version", "wanted"),
    [
        (1, KINDS[1]),
        (2, KINDS[2]),
        (3, ["audit", "positions", "recomputation"]),
        (4, ["audit", "design", "incentives", "recomputation"]),
    ],
)
def test_every_kind_with_new_conditions_has_a_sample(version, wanted):
    certificates = map(mended, SAMPLES)
    kinds = {each["kind"] for each in certificates if each["version"] == version}
    assert kinds == set(wanted)
