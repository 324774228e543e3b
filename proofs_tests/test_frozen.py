"""Files saved in each released format version still open, whole."""

import json
from pathlib import Path

import pytest

import exactcone
from exactcone.checker.kinds import KINDS

V1 = Path(__file__).parent / "frozen" / "v1"


def test_certificates_of_every_kind_are_accepted_and_reported_on():
    certificates = [
        json.loads(line) for line in (V1 / "certificates.jsonl").read_text().splitlines()
    ]
    assert {each["kind"] for each in certificates} == set(KINDS[1])
    for certificate in certificates:
        assert exactcone.check(certificate).statements
        assert certificate["about"]["producer"] in exactcone.report(certificate, "md").replace(
            "\\", ""
        )


def test_a_certificate_is_still_about_its_input():
    statements = exactcone.check(V1 / "clinics-audit.json", input=V1 / "clinics.csv").statements
    assert "No score falls in 45 ordered pairs of rows; improvement fails in 42." in statements


@pytest.mark.parametrize(
    ("name", "domain", "falls"),
    [
        ("constraints", "convex", ["0", "70", "70", "70"]),
        ("names", "hull", ["0", "unbounded", "unbounded"]),
        ("points", "convex", ["0", "77/240"]),
        ("ball", "convex", ["0", "2", "2"]),
    ],
)
def test_models_describe_the_same_sets(name, domain, falls):
    first = exactcone.design(V1 / f"{name}.toml").metrics[0]
    found = exactcone.audit(V1 / f"{name}.toml", select=first)
    assert (found.domain, list(map(str, found.improvement.worst_falls.values()))) == (domain, falls)
