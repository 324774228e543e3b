"""Forgeries of where a certificate records its options, and of the parts of its messages."""

import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from proofs_tests.checker.edits import edited
from proofs_tests.earlier import as_version
from proofs_tests.formulas.tables import frame

FILE = {"name": "t.csv", "sha256": "0" * 64, "options": {}}
MESSAGES = [["use ", {"flag": "sheet", "value": None}, " or ", {"flag": "by", "value": "g"}], []]


@pytest.fixture(scope="module")
def honest():
    certificate = exactcone.recompute(frame("a,t;1,1;2,2"), formula="t = a").certificate
    certificate["about"]["table"].pop("messages", None)
    return certificate


def with_messages(certificate, messages):
    table = certificate["about"]["table"] | {"messages": messages}
    return edited(certificate, ["about", "table"], table)


@pytest.mark.parametrize("version", [3, 4])
def test_the_options_stand_with_the_file_or_else_with_the_table(honest, version):
    def recorded(file, options):
        changed = edited(as_version(honest, version), ["about", "input"], file)
        return edited(changed, ["about", "table", "options"], options)

    assert verify(recorded(FILE, None)) == verify(recorded(None, {}))
    for file, options in ((None, None), (FILE, {})):
        with pytest.raises(Rejected, match="the options must be recorded once"):
            verify(recorded(file, options))


def test_messages_exist_from_version_4(honest):
    assert verify(with_messages(honest, MESSAGES)) == verify(honest)
    with pytest.raises(Rejected, match="exactly the keys"):
        verify(with_messages(honest, MESSAGES) | {"version": 3})


@pytest.mark.parametrize(
    ("messages", "reason"),
    [
        (None, "expected a list"),
        (["text"], "expected a list"),
        ([[1]], "exactly the keys flag, value"),
        ([[{"flag": "by"}]], "exactly the keys flag, value"),
        ([[{"flag": "by", "value": None, "more": None}]], "exactly the keys flag, value"),
        ([[{"flag": None, "value": None}]], "expected strings"),
        ([[{"flag": "by", "value": 1}]], "expected strings"),
    ],
)
def test_a_misshapen_message(honest, messages, reason):
    with pytest.raises(Rejected, match=reason):
        verify(with_messages(honest, messages))
