import csv
import re
import shutil
import subprocess
from fractions import Fraction

import pytest

from exactcone import Polyhedron, convert, reduce
from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import table
from exactcone.formats.cdd.files import looks_like_cdd, read_cdd, write_cdd
from exactcone.formats.source import Source, read_source

MATRIX = "begin\n3 3 integer\n0 1 0\n0 0 1\n1 -1 -1\nend\n"
ROWS = ((0, 1, 0), (0, 0, 1), (1, -1, -1))
TRIANGLE = "* made up\ntriangle\nH-representation\n" + MATRIX
CORNERS = {(1, 0, 0), (1, 1, 0), (1, 0, 1)}
TOOLS = [("lrs",), ("cddexec_gmp", "--rep")]


def read(text, name="p.ine"):
    return read_cdd(Source(name, text.encode()))


def written(region, comments=()):
    return write_cdd(region.kind, region.dimension, table(region.rows), region.linearity, comments)


def run(command, text, folder):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    path = folder / "input.ine"
    path.write_text(text)
    arguments = [*command, path.name] if len(command) == 1 else command
    return subprocess.run(
        arguments, input=text, capture_output=True, text=True, timeout=30, cwd=folder
    ).stdout


@pytest.mark.parametrize(
    "text",
    [
        TRIANGLE,
        MATRIX,
        "\ufeff" + TRIANGLE,
        TRIANGLE.replace("\n", "\r\n") + "\x1a",
        TRIANGLE.replace("\n", "\r"),
        TRIANGLE.replace(" ", "\t"),
        TRIANGLE.replace(" ", "\u00a0"),
        TRIANGLE.replace("\n", "\u00a0\n"),
        TRIANGLE.replace("\n", " \n\n  "),
        TRIANGLE.replace("-1", "−1"),
        TRIANGLE.upper(),
        TRIANGLE.rstrip(),
        " ".join(["H-representation", *MATRIX.split()]),
        TRIANGLE.replace("1 -1 -1", "1\n-1 -1"),
        TRIANGLE.replace("1 -1 -1", "* the end of it\n+1. -2/2 -0.1e1 # diagonal"),
        TRIANGLE.replace("3 3 integer", "***** 3 rational"),
        "* we begin here\n*maxdepth 2\nproject for the equality course\n" + MATRIX,
        "legend 2\n" + MATRIX,
    ],
)
def test_layouts_of_one_file(text):
    result = read(text)
    assert (result.representation, result.warnings) == (Representation("H", 2, ROWS), ())
    assert {type(entry) for row in result.representation.rows for entry in row} == {int}
    assert looks_like_cdd(Source("-", text.encode()))


def test_real_entries_are_the_decimals_shown():
    rows = read("begin\n1 4 real\n0.1 -1. 1.5E-03 2/6\nend").representation.rows
    assert rows == ((Fraction(1, 10), -1, Fraction(3, 2000), Fraction(1, 3)),)


@pytest.mark.parametrize(
    "text",
    [
        "linearity 2 1 3\n" + MATRIX,
        "linearity 2\n 3\n 1\n" + MATRIX,
        "my file H-representation linearity 2 1 3\n" + MATRIX,
        "linearity 2 1,3\n" + MATRIX,
        "linearity 2, 1, 3\n" + MATRIX,
        MATRIX + "linearity 2 1 3",
        MATRIX + "equality 2 1 3\nincidence",
        MATRIX + "partial_enum\n2 1 3",
    ],
)
def test_linearity(text):
    assert read(text).representation.linearity == {0, 2}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("V-representation\n" + MATRIX, "p.ine"),
        ("v representation\n" + MATRIX, "p.ine"),
        ("V–representation\n" + MATRIX, "p.ine"),
        ("V-representation\n*lrs:lrslib made this\n" + MATRIX, "p.ine"),
        (MATRIX + "hull", "p.ext"),
    ],
)
def test_generators(text, name):
    assert read(text, name).representation == Representation("V", 2, ROWS)


def test_no_representation_line():
    assert "rows are inequalities" in read(MATRIX, "standard input").warnings[0]
    with pytest.raises(InputError, match="put 'V-representation' or"):
        read(MATRIX, "p.ext")


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (MATRIX + "minimize\n 0 1 1\ndebug", ["'minimize'", "'debug'"]),
        ("digits 100\n" + MATRIX + "incidence adjacency", ["digits", "incidence", "adjacency"]),
        (MATRIX + "frobnicate 3", ["line 7: 'frobnicate' is not a known option"]),
        ("* linearity 1 1\n" + MATRIX, ["cddlib would act on it"]),
        (MATRIX + "V-representation", ["line 7: 'V-representation' comes after the matrix"]),
        (TRIANGLE + "V-representation", ["ignored as in lrs and cddlib"]),
        (MATRIX + "nonnegative", ["line 7: 'nonnegative' comes after the matrix"]),
        (MATRIX.replace("0\n0 0", "0 0\n0"), ["line 3 has 4 numbers, not 3"]),
    ],
)
def test_what_is_ignored_is_named(text, named):
    result = read(text)
    assert result.representation == Representation("H", 2, ROWS)
    assert all(word in warning for word, warning in zip(named, result.warnings, strict=True))


def test_nonnegative_adds_rows():
    rows = read("nonnegative\nbegin\n1 3 integer\n1 -1 -1\nend").representation.rows
    assert sorted(rows) == sorted(ROWS)


def test_points_are_scaled():
    result = read("V-representation\nbegin\n2 2 integer\n2 1\n0 4\nend")
    assert result.representation.rows == ((1, Fraction(1, 2)), (0, 4))
    assert "divided" in result.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no 'begin'"),
        ("*No feasible solution", "lrs found its polyhedron to be empty"),
        (MATRIX.replace("end", ""), "no 'end'"),
        (MATRIX.replace(" integer", ""), "line 1: 'begin' must be followed"),
        (MATRIX.replace("3 3", "4 3"), "promises 4 rows of 3 numbers, but 3 follow"),
        (MATRIX.replace("0 0 1", "0 0"), "line 4 has 2"),
        (MATRIX.replace("0 0 1", "0 0,5 1"), "line 4: '0,5' is not a number; use spaces"),
        (MATRIX.replace("0 0 1", "0 1_0 1"), "'1_0' is not a number"),
        (MATRIX.replace("0 0 1", "0 1/0 1"), "divides by zero"),
        (MATRIX.replace("0 0 1", "0 1e999999999 1"), "exponent"),
        (MATRIX.replace("3 3", f"{10**12} 3"), "more than 2,000,000 rows"),
        (MATRIX.replace("3 3", "3 " + "9" * 5000), "more than 20,000 columns"),
        (MATRIX.replace("3 3", "1000000 1000"), "more than 50,000,000 cells"),
        (MATRIX.replace("3 3", "9 1"), "at least 2 columns"),
        ("nonnegative\nbegin 0 20000 integer end", "cells"),
        (MATRIX + "1 2 3", "numbers follow 'end'"),
        (MATRIX + MATRIX, "line 7: a second matrix"),
        ("linearity 1 4\n" + MATRIX, "lists row 4"),
        ("linearity 1 0\n" + MATRIX, "lists row 0"),
        ("linearity 1 2 3\n" + MATRIX, "takes a count"),
        ("linearity 2 1.5 2\n" + MATRIX, "whole numbers"),
        ("Vertex adjacency\nbegin\n 2 2\n 1 -1 : 1\n 2 1 : 1\nend", "list of adjacencies"),
        ("linearty 1 2\n" + MATRIX, "did you mean 'linearity'"),
        ("V-represenation\n" + MATRIX, "did you mean 'V-representation'"),
        ("* V-representation\n" + MATRIX, "suggests generators"),
        (TRIANGLE + "hull", "says both"),
        ("V-representation\nnonnegative\n" + MATRIX, "only to an H-representation"),
        ("V-representation\nbegin\n1 2 integer\n-1 1\nend", "row 1 starts with -1"),
        *[
            (MATRIX + f"{option} 1 2", f"line 7: the option '{option}'")
            for option in ("project", "eliminate", "extract", "voronoi", "maxdepth", "maxoutput")
        ],
    ],
    ids=lambda value: value[-30:],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=r"^p\.ine: .*" + re.escape(message)):
        read(text)


def test_sniffing():
    assert looks_like_cdd(Source("-", MATRIX.encode("utf-16")))
    for other in (
        b"",
        b"begin,end\n1,2",
        b"begin\n1\n2\n",
        b'metrics = ["begin", "end"]',
        b"PK\xff",
    ):
        assert not looks_like_cdd(Source("-", other))


def test_long_numbers_survive_a_round_trip():
    region = Representation("V", 1, ((1, Fraction(10**5000, 7)), (0, -(10**5000))), frozenset({1}))
    assert read(written(region)).representation == region


def test_control_characters_stay_out_of_comments():
    assert written(Representation("H", 2, ROWS), ["a\0b\rc"]).startswith("* a b c\nH-")


def test_public_examples(public_data):
    with open(public_data / "cdd" / "expected.csv") as file:
        kinds = {row["file"]: row["input"] for row in csv.DictReader(file)}
    for name, kind in {**kinds, "sampleh8.ine": "H"}.items():
        region = read_cdd(read_source(public_data / "cdd" / name)).representation
        assert region.kind == kind
        assert read(written(region)).representation == region


@pytest.mark.parametrize("tool", TOOLS)
class TestOtherToolsReadOurFiles:
    def converted(self, tool, region, folder, comments=()):
        return read(run(tool, written(region, comments), folder)).representation

    def test_keywords_in_comments(self, tool, tmp_path):
        comments = ["begin V-representation\nlinearity 1 1 equality 1 2", "x" * 3000]
        result = self.converted(tool, Representation("H", 2, ROWS), tmp_path, comments)
        assert set(result.rows) == CORNERS

    def test_fractions_and_linearity(self, tool, tmp_path):
        region = Representation("H", 1, ((Fraction(1, 3), -1),), frozenset({0}))
        assert self.converted(tool, region, tmp_path).rows == ((1, Fraction(1, 3)),)

    def test_whole_space(self, tool, tmp_path):
        result = self.converted(tool, Representation("H", 2, ()), tmp_path)
        assert {result.rows[i] for i in result.linearity} == {(0, 1, 0), (0, 0, 1)}

    def test_empty_set(self, tool, tmp_path):
        empty = Representation("V", 2, ())
        assert self.converted(tool, empty, tmp_path) == empty

    def test_point_in_linearity_means_the_same(self, tool, tmp_path):
        text = "V-representation\nlinearity 2 1 2\nbegin\n3 3 integer\n1 0 1\n1 1 1\n1 5 3\nend\n"
        ours = read(text).representation
        assert ours == Representation("V", 2, ((1, 0, 1), (0, 1, 0), (0, 5, 2)), frozenset({1}))
        theirs = read(run(tool, text, tmp_path)).representation
        for result in (theirs, self.converted(tool, ours, tmp_path)):
            assert set(result.rows) - {(1, 0, 0)} == {(-1, 0, 1)}


@pytest.mark.parametrize("option", ["incidence", "printslack", "volume", "maximize 0 1 2"])
def test_lrs_output_with_remarks(option, tmp_path):
    assert set(read(run(["lrs"], TRIANGLE + option, tmp_path)).representation.rows) == CORNERS


def test_lrs_rays_with_their_vertices(tmp_path):
    output = run(["lrs"], "begin\n2 3 integer\n0 1 0\n0 0 1\nend\ngeometric\n", tmp_path)
    assert set(read(output).representation.rows) == {(1, 0, 0), (0, 1, 0), (0, 0, 1)}


def test_lrs_output_that_restarts_on_overflow(tmp_path):
    curve = Representation("H", 7, tuple(tuple(t**k for k in range(8)) for t in range(-4, 10)))
    assert len(read(run(["lrs"], written(curve), tmp_path)).representation.rows) == 240


@pytest.mark.parametrize(
    "option",
    ["maxoutput 1", "maxdepth 0", "countonly", "maxcobases 1", "mindepth 1", "maximize 0 1 1"],
)
def test_partial_lrs_output_is_refused(option, tmp_path):
    with pytest.raises(InputError, match="may not describe the polyhedron"):
        read(run(["lrs"], TRIANGLE + option + "\n", tmp_path))


@pytest.mark.parametrize(
    ("command", "rows"),
    [
        (["redund"], set(ROWS)),
        (["cddexec_gmp", "--redcheck"], set(ROWS)),
        (["cddexec_gmp", "--repall"], CORNERS),
    ],
)
def test_output_of_other_commands(command, rows, tmp_path):
    assert set(read(run(command, TRIANGLE, tmp_path)).representation.rows) == rows


@pytest.mark.parametrize("option", ["", "verbose"])
def test_redunds_list_of_removed_rows_is_no_part_of_the_file(option, tmp_path):
    loose = Representation("H", 2, (*ROWS, *((k, -1, 0) for k in range(2, 50))))
    result = read(run(["redund"], written(loose) + option + "\n", tmp_path))
    assert (result.representation.rows, result.warnings) == (ROWS, ())


WEDGE = "begin\n2 3 integer\n1 -1 -1\n1 -1 0\nend\n"


@pytest.mark.parametrize(
    "text",
    [
        *(
            place.format(words)
            for place in ("name\n{}\n" + WEDGE, WEDGE + "{}\n")
            for words in (
                *(f"{lead}linearity 1 1" for lead in ("", "% ", "* ", "*", "# ", "* see ", "a ")),
                *("equality 1 1", "nonnegative", "wedge nonnegative", "% nonnegative"),
                *("hull", "convex hull", "V-representation"),
            )
        ),
        "linearity 1 1\n" + WEDGE + "linearity 1 2\n",
        "wedge H-representation nonnegative\n" + WEDGE,
        "H-representation\n* from a V-representation\n" + WEDGE,
    ],
)
def test_a_file_is_read_as_both_tools_read_it_or_with_a_warning_that_they_differ(text, tmp_path):
    def shape(found):
        return found.representation, found.points, found.rays, found.lines, found.facets

    def polyhedron(region):
        return Polyhedron(region.kind, region.rows, region.linearity)

    ours = read(text)
    theirs = {
        shape(reduce(polyhedron(read(run(tool, text, tmp_path)).representation))) for tool in TOOLS
    }
    if "cddlib and lrs would act on it" in " ".join(ours.warnings):
        assert "#" in text and len(theirs) == 1
        return
    assert shape(convert(polyhedron(ours.representation))) in theirs
    telling = re.search("differently|would act|alone|cddlib ignores it", " ".join(ours.warnings))
    assert bool(telling) == (len(theirs) == 2)
