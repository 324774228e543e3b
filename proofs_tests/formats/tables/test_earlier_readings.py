"""``check --input`` confirms a certificate whose file today's reader would read otherwise."""

import pytest

import exactcone
from exactcone.formats import source
from exactcone.formats.source import MIXED
from exactcone.formats.tables import earlier_rules
from proofs_tests.formats.tables.test_number_formats import built_in
from proofs_tests.formats.test_text_sources import FRENCH, POLISH, RUSSIAN, table

MIXED_BYTES = table(FRENCH).encode() + "Nîmes;9;9\r\n".encode("cp1252")


def as_version(certificate, version):
    """The certificate without what later format versions added to it."""
    certificate["about"]["table"].pop("messages", None)
    if version < 3:
        del certificate["about"]["table"]["reading"]
    if version < 2:
        del certificate["about"]["table"]
        del certificate["problem"]["groups"], certificate["problem"]["periods"]
    return certificate | {"version": version}


@pytest.fixture
def made_by_guessing(tmp_path, monkeypatch):
    """The certificate of a release that guessed these code pages for these bytes, and the files."""

    def make(guesses, version):
        paths = [tmp_path / f"{i}.csv" for i in range(len(guesses))]
        for path, data in zip(paths, guesses, strict=True):
            path.write_bytes(data)
        with monkeypatch.context() as patch:
            patch.setattr(source, "_name_to_record", lambda _, data: guesses[data])
            return as_version(exactcone.design(paths).certificate, version), paths

    return make


def confirmed(certificate, paths):
    return exactcone.check(certificate, input=paths, work_limit=False)


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize(
    ("data", "guess"),
    [
        ("año,niño\n1,2\n3,1\n".encode("cp1252"), "cp1252"),
        (table(POLISH).encode("cp1250"), "cp1252"),
        (table(RUSSIAN).encode("cp1251"), "koi8_r"),
        (MIXED_BYTES, MIXED),
        ("a,b\n€1,2\n".encode() + "€3,1\n4,4\n".encode("cp1252"), MIXED),
    ],
    ids=range(5),
)
def test_the_earlier_guess_of_a_code_page_holds(made_by_guessing, data, guess, version):
    assert source.decoded(source.Source("t", data)).encoding != guess
    found = confirmed(*made_by_guessing({data: guess}, version))
    assert "are those in" in found.statements[-1]


def test_each_stacked_file_keeps_its_own_guess(made_by_guessing):
    polish, french = (table("n;a;b|" + names.partition("|")[2]) for names in (POLISH, FRENCH))
    guesses = {polish.encode("cp1250"): "cp850", french.encode("cp1252"): "cp1251"}
    assert "are those in" in confirmed(*made_by_guessing(guesses, 2)).statements[-1]


def test_a_name_that_no_code_page_gives_is_not_confirmed(made_by_guessing):
    certificate, paths = made_by_guessing({table(POLISH).encode("cp1250"): "cp1250"}, 2)
    certificate["problem"]["labels"][0] = "Kraków"
    with pytest.raises(exactcone.CertificateError, match="names of the rows"):
        confirmed(certificate, paths)


@pytest.mark.parametrize("data", built_in(31, ["45000", "45001.5"]), ids=["xlsx", "xls"])
def test_a_regional_date_that_version_3_took_for_a_metric(tmp_path, monkeypatch, data):
    (path := tmp_path / "book").write_bytes(data)
    with monkeypatch.context() as patch:
        patch.setattr(earlier_rules, "_TODAY", earlier_rules.rules_of(3))
        certificate = as_version(exactcone.design(path).certificate, 3)
    assert certificate["problem"]["metrics"] == ["c1", "c2"]
    statement = confirmed(certificate, path).statements[-1]
    assert "are those in" in statement and "Warning: today's reader" in statement
