"""Every small change to every certificate of the corpus."""

import pytest

from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.checker.kinds import KINDS
from proofs_tests.checker.corpus import CORPUS
from proofs_tests.checker.edits import altered, edited, misshapen, nodes, resized
from proofs_tests.checker.truth import confirm

each_certificate = pytest.mark.parametrize("name", CORPUS)


def accepted(certificate, part, replacements):
    """The changes within this part that the checker lets pass, and the certificates they give."""
    for path, value in nodes(certificate[part], (part,)):
        for new in replacements(path, value):
            changed = edited(certificate, path, new)
            try:
                verify(changed)
            except (Rejected, Unreadable):
                continue
            yield (path, new), changed


def test_the_corpus_holds_every_form_of_evidence():
    parts = [node for each in CORPUS.values() for node in nodes(each["evidence"])]
    keys = {path[-1] for path, value in parts if path and value not in (None, [], {})}
    assert {each["kind"] for each in CORPUS.values()} == set(KINDS[1])
    assert {value for path, value in parts if path[-1:] == ("by",)} == {
        "nonempty", "cone", "incomparable", "width", "falling", "rising", "refutations",
    }  # fmt: skip
    assert keys >= {
        "ascent", "best", "bottom", "combination", "conflict", "cycle", "directions", "empty",
        "monotone", "multipliers", "no_best", "packing", "range", "ranges", "restrictions",
        "separators", "strict", "summands", "witnesses",
    }  # fmt: skip


@each_certificate
def test_the_original_is_accepted_and_true(name):
    assert verify(CORPUS[name])
    confirm(CORPUS[name])


@each_certificate
@pytest.mark.parametrize("part", ["problem", "claims", "evidence"])
def test_a_wrong_shape_is_refused(name, part):
    def in_first_entries(path, value):
        later = any(isinstance(key, int) and key for key in path[-2:])
        return [] if later and isinstance(value, str | int) else misshapen(value)

    assert [change for change, _ in accepted(CORPUS[name], part, in_first_entries)] == []


@each_certificate
def test_missing_or_surplus_evidence_is_refused(name):
    def shorter_longer_or_null(path, value):
        return resized(value) + ([] if value is None else [None])

    changes = accepted(CORPUS[name], "evidence", shorter_longer_or_null)
    assert [change for change, _ in changes] == []


@each_certificate
def test_changed_evidence_cannot_change_what_is_said(name):
    said = verify(CORPUS[name])
    for change, changed in accepted(CORPUS[name], "evidence", lambda _, value: altered(value)):
        assert verify(changed) == said, change


@each_certificate
@pytest.mark.parametrize("part", ["problem", "claims"])
def test_a_changed_problem_or_claim_passes_only_if_true(name, part):
    for change, changed in accepted(CORPUS[name], part, lambda _, value: altered(value)):
        print(change)
        confirm(changed)


def falsehoods(certificate):
    """Claims that are certainly false: another verdict, figure or flag, or a padded minimum."""
    for path, value in nodes(certificate["claims"], ("claims",)):
        keys = set(path)
        if path[-1] == "verdict":
            yield path, "fails" if value == "holds" else "holds"
        elif keys & {"worst_falls", "counts", "restrictions", "dimension"} and "to" not in keys:
            yield from ((path, new) for new in altered(value) if not isinstance(value, list))
        elif isinstance(value, dict) and "lower_bound" in value:
            rows = "added" if "added" in value else "weights"
            padded = [*value[rows], value[rows][0]]
            yield path, value | {rows: padded, "lower_bound": len(padded)}


@pytest.mark.parametrize("name", [n for n in CORPUS if CORPUS[n]["kind"] in ("design", "audit")])
def test_the_definitions_tell_a_false_claim_from_a_true_one(name):
    for path, new in falsehoods(CORPUS[name]):
        with pytest.raises(AssertionError):
            confirm(edited(CORPUS[name], path, new))
