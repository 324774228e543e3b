"""The table of options agrees with the functions, and keeps every flag that was released."""

import argparse
import ast
import inspect
import textwrap
from dataclasses import fields

import pytest

import exactcone
from exactcone.api import option_table
from exactcone.api.option_table import READING, Entry, entries_of
from exactcone.api.public import public
from exactcone.cli import flags
from exactcone.cli.main import build_parser
from exactcone.formats.tables.options import OPTIONS, TableOptions, option_of

# A * marks a flag that is repeatable, a ! one without a value, and = begins the choices.
READ = "--columns* --id --where* --missing-value* --header --long --sheet --delimiter --decimal"
SOLVE = "--encoding --method=auto,exact --time-limit --jobs --json! --certificate"
SCORE = f"{READ} {SOLVE} --lower-is-better* --by --report --missing=error,drop"
DOMAIN = "--domain=hull,convex,finite,moves,ball --tolerance* --period"
CHECK = "--input* --no-work-limit!"
RELEASED = {
    "design": f"{SCORE} {DOMAIN} --method=paper --explain --all! --tradeoff! "
    "--objective=improvement,optimality,both --restriction=selection,monotone,linear,cs,lm,l",
    "audit": f"{SCORE},pairwise {DOMAIN} --score --score-column* --select* --formulas --rounding* "
    "--objective=improvement,optimality,both,formula,monotonicity --min-shared --full! "
    "--no-repair!",
    "recompute": f"{SCORE},pairwise --formulas --formula* --rounding* --save-formulas -o --output "
    "--full!",
    "positions": f"{SCORE},pairwise --score --score-column* --formulas --formula* --vary --rows* "
    "--leave-one-out! --effort -o --output",
    "ranks": f"{READ} {SOLVE} --missing=error,drop --method=paper",
    "reduce": f"{SOLVE} -o --output",
    "convert": f"{SOLVE} -o --output --max-simplices",
    "check": f"{CHECK} --symbolic! --latex! --orthonormal! --json!",
    "report": f"{CHECK} -o --output --format=html,md,tex",
    "reproduce": "--method=auto,exact,paper --json!",
}
FUNCTIONS = {name: name for name in RELEASED if name != "reproduce"} | {
    "design_all": "design",
    "tradeoff": "design",
    "load": "check",
}
ONLY_FOR_THE_COMMAND = {"jobs", "json", "certificate", "report", "output", "save_formulas", "full"}


def parser_of(command):
    (subparsers,) = build_parser([command])._subparsers._group_actions
    return subparsers.choices[command]


@pytest.mark.parametrize("command", RELEASED)
def test_every_released_flag_is_still_there(command):
    parser = parser_of(command)
    for word in RELEASED[command].split():
        flag, _, choices = word.partition("=")
        action = parser._option_string_actions[flag.rstrip("*!")]
        assert isinstance(action, argparse._AppendAction) == flag.endswith("*"), flag
        assert (action.nargs == 0) == flag.endswith("!"), flag
        assert not choices or set(choices.split(",")) <= set(action.choices), flag
        assert flag.rstrip("*!") in parser.format_help()


def test_a_command_offers_only_what_it_can_do():
    assert "pairwise" not in parser_of("design").format_help()
    assert "paper" not in parser_of("audit").format_help()
    assert "--period" not in parser_of("positions").format_help()
    assert "period" not in inspect.signature(exactcone.positions).parameters
    assert "by" not in inspect.signature(exactcone.ranks).parameters


@pytest.mark.parametrize("command", sorted(set(FUNCTIONS.values())))
def test_every_flag_reaches_its_function(command):
    """A flag whose key is misspelt would be parsed and then dropped in silence."""
    keywords = inspect.signature(getattr(exactcone, command)).parameters
    keys = {key for key, entry in entries_of(command).items() if not entry.function}
    assert keys - keywords.keys() <= ONLY_FOR_THE_COMMAND


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_signature_has_what_a_type_checker_sees_and_the_tables_defaults(name):
    function, entries = getattr(exactcone, name), entries_of(FUNCTIONS[name])
    written = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0].args
    seen = {each.arg for each in (*written.args, *written.kwonlyargs)}
    if written.kwarg:
        seen |= getattr(option_table, written.kwarg.annotation.slice.id).__optional_keys__
    for key, parameter in inspect.signature(function).parameters.items():
        assert key in seen
        if key in entries and entries[key].default is not None:
            assert parameter.default == entries[key].default, key


def test_the_reader_has_every_option_of_reading_under_the_same_flag():
    with_flags = {key: entry for key, entry in READING.items() if entry.flags != ()}
    assert {each.name for each in OPTIONS} == {*with_flags, "score_columns"}
    defaults = {each.name: each.default for each in fields(TableOptions)}
    for key, entry in with_flags.items():
        assert (str(option_of(key)),) == entry.flags_for(key)
        assert defaults[key] == (() if entry.repeatable else entry.default)


def test_one_entry_gives_a_flag_a_keyword_and_their_help(monkeypatch):
    entry = Entry("take 5% of the rows so often", "N", type=int, default=2, annotation=int)
    monkeypatch.setitem(option_table.COMMANDS, "sample", {"most_folds": entry})

    @public()
    def sample(**options):
        """Sample."""
        return options

    parser = argparse.ArgumentParser()
    flags.flags_of("sample")(parser)
    assert flags.call(sample, parser.parse_args(["--most-folds", "7"])) == {"most_folds": 7}
    assert "take 5% of the rows so often (default: 2)" in parser.format_help()
    assert str(inspect.signature(sample)) == "(*, most_folds: int = 2)"
    assert "most_folds: Take 5% of the rows so often." in sample.__doc__
