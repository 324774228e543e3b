import gzip
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

import exactcone
from exactcone.exact.errors import InputError
from exactcone.formats.exact_json import parse_json
from exactcone.formats.source import CODE_PAGES, MIXED, Source, decode, decoded

WESTERN = "hôpital;qualité;Größe;coût (€)\nSaint-Rémy’s;1;2;3\nMüller – Süd;4;5;6\n"
FRENCH = "hôpital;qualité;coût|Saint-Rémy|Hôtel-Dieu|Clinique de la Forêt|Béziers|Orléans|Sète"
POLISH = "miasto;jakość;dochód|Łódź|Poznań|Białystok|Częstochowa|Świętochłowice|Elbląg|Wałbrzych"
RUSSIAN = "город;качество лечения;стоимость|Москва|Новосибирск|Казань|Челябинск|Самара|Пермь"
JAPANESE = "病院;生存率;費用|さくら病院|みどりクリニック|東京中央病院|ひまわり医院|大阪市民病院"
# For each code page, a table's header and the names of its rows.
NAMES = {
    "cp1252": FRENCH,
    "cp850": FRENCH,
    "mac_roman": FRENCH,
    "cp1250": POLISH,
    "iso8859_2": POLISH,
    "cp1251": RUSSIAN,
    "cp866": RUSSIAN,
    "koi8_r": RUSSIAN,
    "cp1253": "πόλη;ποιότητα;κόστος|Αθήνα|Θεσσαλονίκη|Πάτρα|Ηράκλειο|Λάρισα|Βόλος",
    "cp1254": "şehir;sağlık;eğitim|İstanbul|Eskişehir|Diyarbakır|Muğla|Şanlıurfa|Çanakkale",
    "cp1255": "עיר;איכות;עלות|ירושלים|תל אביב|חיפה|באר שבע|נתניה|אשדוד",
    "cp1256": "المدينة;الجودة;التكلفة|القاهرة|الرياض|بغداد|دمشق|عمان|الدوحة",
    "cp1257": "miestas;kokybė;išlaidos|Klaipėda|Šiauliai|Panevėžys|Marijampolė|Mažeikiai|Kėdainiai",
    "cp874": "จังหวัด;คุณภาพ;ต้นทุน|กรุงเทพมหานคร|เชียงใหม่|ขอนแก่น|ภูเก็ต|สงขลา|ชลบุรี",
    "cp932": JAPANESE,
    "euc-jp": JAPANESE,
    "cp949": "도시;품질;비용|서울특별시|부산광역시|인천광역시|대구광역시|수원시|청주시",
    "cp950": "醫院;品質;成本|臺北醫院|高雄醫院|臺中醫院|新竹醫院|花蓮醫院|嘉義醫院",
    "gb18030": "医院;质量;成本|北京医院|上海医院|广州医院|深圳医院|成都医院|南京医院",
}


def table(names):
    header, *rows = names.split("|")
    lines = [header, *(f"{row};{i}.5;{i * i % 7}" for i, row in enumerate(rows))]
    return "\r\n".join(lines) + "\r\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", [WESTERN, table(JAPANESE), "a,b\n1,2\n"], ids=range(3))
def test_unicode_is_found_with_or_without_a_mark(text, encoding, mark):
    assert decoded(Source("t", (mark + text).encode(encoding))) == (text, encoding, False)


@pytest.mark.parametrize("encoding", CODE_PAGES)
def test_a_table_in_each_code_page_is_read(encoding):
    text = table(NAMES[encoding])
    found = decoded(Source("t", text.encode(encoding)))
    assert (found.text, found.guessed) == (text, True)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("qualité,b\n1,2\n", "cp1252"),
        ("BMI,qualité\n1,2\n\x1a", "cp1252"),
        ("больница;качество лечения;стоимость\nГородская больница;1;2\n", "cp1251"),
        ("病院,生存率,費用\nさくら病院,1,2\nみどりクリニック,3,4\n", "cp932"),
    ],
)
def test_the_code_page_of_a_short_text_is_found(text, encoding):
    assert decode(Source("t", text.encode(encoding))) == text.rstrip("\x1a")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("before", [5, 50_000])
@pytest.mark.parametrize("name", ["Côte d'Ivoire", "Zürich", "St Mary’s"])
def test_a_single_accent_is_read_however_late_it_comes(name, before, encoding):
    text = table(f"place;quality;cost|{'Northfield|' * before}{name}")
    found = decoded(Source("t", text.encode(encoding)))
    assert found.text.endswith(text[-40:]) and found.guessed == (encoding != "utf-8")


@pytest.mark.parametrize(
    "text", ["ARROW1,b\n1,2\n", "a,b\x1f\n1,2\n", "a,b\x7f\n1,2\n", "# coding: cp1251\na\n1\n", ""]
)
def test_ascii_is_utf8_whatever_it_resembles(text):
    assert decoded(Source("t", text.encode())) == (text, "utf-8", False)


def test_a_table_of_countries_is_western():
    countries = "Albania|Brazil|Chad|Côte d'Ivoire|Denmark|Kenya|Peru|Türkiye|Uganda|Viet Nam"
    text = table(f"country;health;income|{countries}")
    assert decoded(Source("t", text.encode("cp1252"))) == (text, "cp1252", True)


# Too short a text, or one that mixes languages, misleads the guess.
@pytest.mark.parametrize(("text", "name"), [("año,niño\n1,2\n3,1\n", "año"), (WESTERN, "coût (€)")])
def test_a_guess_gets_a_warning_and_a_stated_encoding_settles_it(tmp_path, text, name):
    (path := tmp_path / "t.csv").write_bytes(text.encode("cp1252"))
    assert "not plain UTF-8 and was read as" in exactcone.design(path).warnings[0]
    stated = exactcone.design(path, encoding="cp1252")
    assert name in stated.certificate["problem"]["metrics"]
    assert not any("UTF-8" in each for each in stated.warnings)


def test_utf8_with_stray_bytes_is_read_by_that_name():
    source = Source("t", "qualité,coût,".encode() + b"caf\xe9,b\n")
    assert decoded(source).guessed
    assert decode(source, MIXED) == "qualité,coût,café,b\n"


def test_the_code_page_of_a_source_replaces_only_a_guess():
    source = Source("t", "Łódź".encode("cp1250"), code_page="cp1252")
    assert decoded(source) == ("£ódŸ", "cp1252", True)
    assert decode(source, "cp1250") == decode(replace(source, data="Łódź".encode())) == "Łódź"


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
        (gzip.compress(b"a,b\n1,2\n", mtime=0), None, "not a text file"),
        (b"\x88\xa5", None, "not a text file"),
        (b"<meta charset=\0", None, "not a text file"),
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
