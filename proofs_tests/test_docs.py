"""The examples in the README and the manual give the output that they show."""

import argparse
import contextlib
import doctest
import io
import re
import shlex
import shutil
from pathlib import Path

import pytest

import exactcone
from exactcone.cli.main import COMMANDS, build_parser, execute

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "benchmarks/README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```", re.M | re.S)


def run_session(text):
    steps = [
        step.partition("\n")
        for step in re.split(r"^\$ ", text.replace("\\\n", " "), flags=re.M)[1:]
    ]
    for (command, _, shown), (following, _, status) in zip(
        steps, [*steps[1:], ("", "", "")], strict=True
    ):
        if command == "echo $?":
            continue
        program, *arguments = shlex.split(command)
        output = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            found = execute(arguments)
        printed = output.buffer.getvalue().decode()
        assert (program, found) == ("exactcone", int(status) if following == "echo $?" else 0), (
            printed
        )
        assert doctest.OutputChecker().check_output(
            shown.strip(), printed.strip(), doctest.ELLIPSIS
        ), printed


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    for kind, text in BLOCK.findall(page.read_text()):
        if kind == "console":
            run_session(text)
        else:
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert (
                not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
                .run(test, clear_globs=False)
                .failed
            )
            names = test.globs


def test_links_lead_somewhere():
    links = [(p, link) for p in PAGES for link in re.findall(r"\]\(([^):]+)\)", p.read_text())]
    assert links
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), (page.name, link)
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles
            ], link


def flags(parser):
    for action in parser._actions:
        yield from (flag for flag in action.option_strings if flag.startswith("--"))
        if isinstance(action, argparse._SubParsersAction):
            for subparser in action.choices.values():
                yield from flags(subparser)


def test_every_flag_and_public_name_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    names = {*flags(build_parser(list(COMMANDS))), *exactcone.__all__} - {"--version"}
    assert not {name for name in names if name not in manual}
