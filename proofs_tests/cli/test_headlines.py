"""What a command says first never disagrees with its exit status."""

import random

import pytest

from exactcone.cli import delivery
from exactcone.cli.main import execute
from exactcone.documents.blocks import Headline

OBJECTIVES = ("both", "improvement", "optimality", "monotonicity", "formula")
SCORES = {
    "sum": lambda a, b, c, year: 0.5 * a + 0.3 * b + 0.2 * c,
    "product": lambda a, b, c, year: (a * b * c) ** (1 / 3),
    "by year": lambda a, b, c, year: (a + b + c) / 3 if year == 2020 else 0.6 * a + 0.4 * b,
    "maximum": lambda a, b, c, year: max(a, b, c),
}
# The tones that a first headline may have, by exit status. An open one claims no verdict.
TONES = {0: {"good", "open"}, 1: {"bad", "open"}, 3: {"open"}}


def write_table(seed, folder):
    """The table, its stated formulas and weights, and the flags that read it."""
    draw, kind = random.Random(seed), list(SCORES)[seed % len(SCORES)]
    height, spread = draw.choice([4, 9, 24, 40]), draw.choice([0, 40, 40])
    typos = {column: draw.sample(range(height), draw.choice([0, 0, 1, 2])) for column in "st"}
    has_gaps, lines = draw.random() < 0.3, ["name,year,a,b,c,sub,total"]
    for i in range(height):
        level, year = draw.uniform(20, 60), 2020 + i % 2
        a, b, c = (round(level + draw.uniform(0, spread), 1) for _ in range(3))
        sub = (a + b) / 2 + 9 * (i in typos["s"])
        total = SCORES[kind](a, b, c, year) + 9 * (i in typos["t"])
        third = "" if has_gaps and i % 5 == 4 else c
        lines.append(f"R{i},{year},{a},{b},{third},{sub:.2f},{total:.1f}")
    (folder / "t.csv").write_text("\n".join(lines))
    (folder / "f.txt").write_text("total = 0.5 a + 0.3 b + 0.2 c\nsub = mean(a, b)")
    (folder / "w.csv").write_text("a,b,c,sub\n0.5,0.3,0.2,0")
    return ["t.csv", "--by", "year", "--missing", "pairwise"]


def commands(reading):
    audit = ["audit", *reading, "--score-column", "total", "--no-repair"]
    for stated in ([], ["--formulas", "f.txt"], ["--score", "w.csv"]):
        yield from ([*audit, *stated, "--objective", each] for each in OBJECTIVES)
    for stated in ([], ["--formulas", "f.txt"]):
        yield ["recompute", *reading, *stated]
        yield ["positions", *reading, "--score-column", "total", "--rows", "R0", *stated]
    yield ["recompute", *reading, "--time-limit", "1e-9"]


@pytest.mark.parametrize("seed", range(16))
def test_the_first_headline_agrees_with_the_exit_status(seed, tmp_path, monkeypatch, capsys):
    shown, as_text = [], delivery.as_text

    def watched(blocks):
        shown[:] = blocks
        return as_text(blocks)

    monkeypatch.setattr(delivery, "as_text", watched)
    monkeypatch.chdir(tmp_path)
    for command in commands(write_table(seed, tmp_path)):
        status, text = execute(command), capsys.readouterr().out
        if command[0] == "positions" and status == 2:
            continue
        first = next(block for block in shown if isinstance(block, Headline))
        assert " ".join(text.split()).startswith(first.text)
        assert first.tone in TONES[status], (command, text)
        if command[-1] == "formula" or command[0] == "recompute":
            assert (first.tone == "bad") == (status == 1), (command, text)
            assert "No error shows" not in text or status == 0 or "--time-limit" in command
