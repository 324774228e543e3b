"""Files saved in each released format version still open, whole."""

import json
from pathlib import Path

import pytest

import exactcone
from exactcone.checker.claims.audit import CLAIMS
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


def certificates_of(version):
    return json.loads((V1.with_name(f"v{version}") / "certificates.json").read_text())


@pytest.mark.parametrize(
    ("version", "name"),
    [(version, name) for version in (2, 3, 4) for name in certificates_of(version)],
)
def test_later_certificates_are_accepted_loaded_and_reported_on(version, name):
    certificate = certificates_of(version)[name]
    source = certificate["about"]["input"]
    given = {"input": V1.with_name(f"v{version}") / source["name"]} if source else {}
    assert certificate["version"] == version
    assert exactcone.check(certificate, work_limit=False, **given).statements
    assert "checked in exact arithmetic" in exactcone.report(certificate, "md", work_limit=False)
    assert exactcone.load(certificate, work_limit=False).certificate == certificate


@pytest.mark.parametrize("version", [2, 3, 4])
def test_the_samples_hold_every_kind_and_every_claim(version):
    certificates = certificates_of(version).values()
    assert {each["kind"] for each in certificates} == set(KINDS[version])
    claims = (each["claims"] for each in certificates if each["kind"] == "audit")
    assert {key for each in claims for key in each if each[key] is not None} == set(CLAIMS[version])


def test_a_sample_of_version_2_still_says_what_it_said():
    certificate = certificates_of(2)["gaps and groups"]
    statements = exactcone.check(certificate).statements
    assert "No score falls in 382 ordered pairs of rows; improvement fails in 296." in statements
    assert "Maple (2025), total is published as 61.2" in exactcone.report(certificate, "md")


def test_a_sample_of_version_3_still_says_what_it_said():
    found = exactcone.load(certificates_of(3)["stated formulas"])
    misfits = [(each.column, misfit.name) for each in found.formulas for misfit in each.misfits]
    assert misfits == [("total", "Hazelby"), ("people", "Hazelby")]


def test_a_saved_file_of_formulas_still_means_the_same():
    folder = V1.with_name("v3")
    found = exactcone.recompute(folder / "regions.csv", folder / "regions.formulas").certificate
    saved = certificates_of(3)["stated formulas"]
    assert found["problem"]["formulas"] == saved["problem"]["formulas"]


def test_samples_of_version_4_still_say_what_they_said():
    samples = certificates_of(4)
    design = exactcone.load(samples["constraints, fills and the best of a size"])
    assert (design.score_names, design.required) == (("learning", "work", "other"), ("completion",))
    assert exactcone.load(samples["a design's promise"]).verdict == "holds"
    rating = exactcone.load(samples["incentives"])
    assert (rating.verdict, rating.withholders, rating.directions["safety"]) == (
        "fails",
        5,
        "mixed",
    )
    (misfit,) = exactcone.load(samples["rules and the tight reading"]).formulas[0].misfits
    assert (misfit.place, misfit.assumes_exact) == ("line 2", True)


def test_the_formulas_of_version_4_still_mean_the_same():
    folder = V1.with_name("v4")
    found = exactcone.recompute(folder / "rules.csv", folder / "rules.formulas").certificate
    saved = certificates_of(4)["rules and the tight reading"]
    assert found["problem"]["formulas"] == saved["problem"]["formulas"]
