import sys
from fractions import Fraction

import pytest

from exactcone.exact.errors import InputError
from exactcone.formats.exact_json import parse_json
from exactcone.formats.source import Source, decode

WESTERN = "hôpital;qualité;Größe;coût (€)\nSaint-Rémy’s;1;2;3\nMüller – Süd;4;5;6\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_found_with_or_without_a_mark(encoding, mark):
    assert decode(Source("t", (mark + WESTERN).encode(encoding))) == WESTERN


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (WESTERN, "cp1252"),
        ("año,niño\n1,2\n", "cp1252"),
        ("больница;качество лечения;стоимость\nГородская больница;1;2\n", "cp1251"),
        ("病院,生存率,費用\nさくら病院,1,2\nみどりクリニック,3,4\n", "cp932"),
    ],
)
def test_code_pages_are_found(text, encoding):
    assert decode(Source("t", text.encode(encoding))) == text


def test_a_stray_byte_does_not_spoil_the_rest_of_utf8():
    assert decode(Source("t", "qualité,coût,".encode() + b"caf\xe9")) == "qualité,coût,café"


def test_a_stated_encoding_is_used_unless_a_mark_says_otherwise():
    assert decode(Source("t", "Łódź".encode("cp1250")), "cp1250") == "Łódź"
    assert decode(Source("t", "Łódź".encode("utf-16")), "cp1250") == "Łódź"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"a", "klingon", "not a known text encoding"),
        (b"a", "hex", "not a known text encoding"),
        (b"caf\xe9", "utf-8", "t: is not utf-8 text at byte 3"),
        (b"\xff\xfea", None, "is not utf-16-le text"),
        (bytes(range(256)) * 3, None, "not a text file"),
    ],
)
def test_undecodable_input_is_refused(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(Source("t", data), encoding)


def test_json_numbers_are_exact_however_long():
    cap = sys.get_int_max_str_digits()
    document = parse_json(Source("j", b'[0.1, 1e-30, "[[", 1' + b"0" * 5000 + b"]"))
    assert document == [Fraction(1, 10), Fraction(1, 10**30), "[[", 10**5000]
    assert sys.get_int_max_str_digits() == cap


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"[NaN]", "'NaN' is not a number"),
        (b"[-Infinity]", "'-Infinity' is not a number"),
        (b"[1e999999999]", "exponent"),
        (b"[" * 100_000, "nested"),
        (b"[1,\n]", "j, line [12], column"),
        (b'{"a": 1, "a": 2}', "appears twice"),
    ],
    ids=range(6),
)
def test_bad_json_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        parse_json(Source("j", data))


def test_a_stray_nul_is_named_with_its_line():
    with pytest.raises(InputError, match="line 3: holds a NUL character"):
        decode(Source("t.csv", b"town,care\nAsh,1\nE\0lm,2\nOak,3\n"))
