"""Each layer has a table of kinds or of claims, and the tables agree."""

import pytest

import exactcone
from exactcone import symbolic
from exactcone.checker.claims import audit as checked
from exactcone.checker.kinds import KINDS, checker_of
from exactcone.exact.evidence import VERSION
from exactcone.reports import kinds as reported
from exactcone.results import audit as told
from exactcone.scores import audit as drafted
from exactcone.symbolic import audit as shown


def file_of(function):
    return function.__module__.rpartition(".")[2]


def test_every_claim_has_a_file_of_one_name_in_each_layer():
    verified = checked.CLAIMS[VERSION]
    assert list(drafted.CLAIMS) == list(verified) == list(told.CLAIMS)
    for key, verify in verified.items():
        functions = verify, drafted.CLAIMS[key], told.CLAIMS[key].read, told.CLAIMS[key].tell
        assert len(set(map(file_of, functions))) == 1, key


def test_every_kind_is_checked_reported_on_and_known_to_the_symbolic_pass():
    assert set(KINDS[VERSION]) == set(reported.KINDS) == set(symbolic.KINDS)
    assert all(callable(checker_of(version, kind)) for version in KINDS for kind in KINDS[version])


@pytest.mark.parametrize("table", [KINDS, checked.CLAIMS])
def test_a_later_version_only_adds(table):
    assert list(table) == list(range(1, max(KINDS) + 1))
    for version in list(table)[1:]:
        assert table[version - 1].items() <= table[version].items()


def test_the_symbolic_pass_names_a_claim_that_it_does_not_cover(monkeypatch):
    found = exactcone.audit([[1, 5], [4, 3], [2, 2]], [1, 1])
    assert "The claim 'repair'" not in exactcone.check(found, symbolic=True).proof
    monkeypatch.delitem(shown.CLAIMS, "repair")
    proof = exactcone.check(found, symbolic=True).proof
    assert "The claim 'repair'\n  Not shown here: this pass does not cover it." in proof
