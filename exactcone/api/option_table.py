"""The table of options. The command's flags, the Python keywords and their help follow from it.

An option that a function takes through ``**options`` is a key of one of the ``TypedDict`` classes,
where type checkers see it, annotated with its ``Entry``. An option that a function names in its
signature, or that only the command has, is an entry in ``COMMANDS``.

``check`` loads this file, so it imports nothing of the solver.
"""

from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, TypedDict, get_args

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Entry(NamedTuple):
    """One option. Its key in the table is its keyword, and gives the name of its flag.

    Attributes:
        help: What it means, as a phrase that suits both ``--help`` and a docstring.
        metavar: What ``--help`` calls its value.
        type: What the command makes of its text. A ``bool`` option is a switch, with no value.
        default: Its value when it is not given.
        repeatable: Whether the command collects its values in a list.
        choices: Its possible values, each with the words that follow it in the help, if any.
        only: The commands that offer it, if not all that list it do.
        choices_only: The same for single choices.
        flags: Its flags, where they do not follow from the key. With none, only Python has it.
        positional: Whether the command takes it without a flag.
        file: What kind of file it names. No output may replace an input or another output.
        python: Sentences that its docstring adds, on what else Python takes.
        function: The function that Python has in place of this switch.
        annotation: Its type in the signature, if it is passed through ``**options``.
    """

    help: str
    metavar: str | None = None
    type: Callable[[str], Any] = str
    default: Any = None
    repeatable: bool = False
    choices: Mapping[str, str] = {}
    only: tuple[str, ...] = ()
    choices_only: Mapping[str, tuple[str, ...]] = {}
    flags: tuple[str, ...] | None = None
    positional: bool = False
    file: Literal["input", "output", "output table", "output report"] | None = None
    python: str = ""
    function: str | None = None
    annotation: Any = None

    def flags_for(self, key: str) -> tuple[str, ...]:
        """Its flags. A switch that is on by default has a flag that turns it off."""
        if self.flags is not None:
            return self.flags
        return (("--no-" if self.default is True else "--") + key.replace("_", "-"),)

    def meaning(self, quote: str = "") -> str:
        """Its help, followed by what each choice does."""
        told = [f"{quote}{each}{quote} {words}" for each, words in self.choices.items() if words]
        return f"{self.help}: {'; '.join(told)}" if told else self.help


def _switch(help: str, default: bool = False, function: str | None = None) -> Entry:
    return Entry(help, type=bool, default=default, function=function)


def _names(help: str, only: tuple[str, ...] = ()) -> Entry:
    return Entry(
        f"{help}, by names or globs with commas between", "NAMES", repeatable=True, only=only
    )


def _output(help: str, file: Literal["output", "output table"] = "output") -> Entry:
    return Entry(help, "OUT", flags=("-o", "--output"), file=file)


def _input(help: str, metavar: str, python: str, *, repeatable: bool = False) -> Entry:
    return Entry(help, metavar, repeatable=repeatable, positional=True, file="input", python=python)


Texts = str | Sequence[str] | None
DOMAINS = ("hull", "convex", "finite", "moves", "ball")
OBJECTIVES = ("improvement", "optimality", "both")
_ON_METRICS = ("design", "audit", "positions", "recompute", "incentives")


class RunOptions(TypedDict, total=False):
    """How to compute."""

    method: Annotated[
        Literal["auto", "exact", "paper"],
        Entry(
            "how to solve",
            default="auto",
            choices={
                "auto": "lets floats propose what exact arithmetic then decides",
                "exact": "uses no floats",
                "paper": "runs the published algorithms",
            },
            choices_only={"paper": ("design", "ranks", "reproduce")},
        ),
    ]
    time_limit: Annotated[
        float | None,
        Entry(
            "the seconds after which a search stops, and gives proven bounds",
            "SECONDS",
            type=float,
            python="TimeLimitError is raised if there is no valid answer by then.",
        ),
    ]
    executor: Annotated[
        "Executor | None",
        Entry("a concurrent.futures executor to work in. It never changes a result", flags=()),
    ]
    progress: Annotated[
        Callable[[str, int, int | None], None] | None,
        Entry(
            "a function to call with a stage's name, the work done, and its total or None", flags=()
        ),
    ]


class ReadOptions(TypedDict, total=False):
    """How to read the input."""

    names: Annotated[
        Sequence[str] | None,
        Entry(
            "the names of the columns of lists, arrays and polyhedra; by default x1, x2, and so on",
            flags=(),
            only=_ON_METRICS,
        ),
    ]
    shortest: Annotated[
        bool,
        Entry(
            "read a float in a list or an array as the decimal that it prints as, and not as its "
            "binary value",
            default=False,
            flags=(),
        ),
    ]
    columns: Annotated[Texts, _names("the columns to use in place of all that hold numbers")]
    exclude: Annotated[Texts, _names("the columns to leave out")]
    levels: Annotated[
        Texts | Mapping[str, Sequence[str]],
        Entry(
            "read a column's words as 1, 2 and so on, as in 'grade=F,D,C,B,A'; NAME can be a glob",
            "NAME=WORDS",
            repeatable=True,
            python="Or a mapping from names to lists of words.",
        ),
    ]
    lower_is_better: Annotated[Texts, _names("the metrics of which less is better", _ON_METRICS)]
    id: Annotated[str | None, Entry("the column that names the rows", "NAME")]
    where: Annotated[
        Texts,
        Entry(
            "keep only the rows that meet this condition, such as 'year=2016' or 'rank>0'",
            "CONDITION",
            repeatable=True,
        ),
    ]
    by: Annotated[
        str | None,
        Entry("compare only rows with the same value in this column", "COLUMN", only=_ON_METRICS),
    ]
    period: Annotated[
        str | None,
        Entry(
            "compare each entity only with itself, in this column's next period",
            "COLUMN",
            only=("design", "audit"),
        ),
    ]
    missing: Annotated[
        Literal["error", "drop", "pairwise", "median"],
        Entry(
            "what a missing value does",
            default="error",
            choices={
                "error": "refuses the table",
                "drop": "leaves out its row",
                "pairwise": "keeps the row, and compares what two rows share",
                "median": "keeps the row, and counts the gap in a design's scores as its column's "
                "median",
            },
            choices_only={
                "pairwise": ("audit", "positions", "recompute", "incentives"),
                "median": ("design", "audit"),
            },
        ),
    ]
    missing_values: Annotated[
        str | float | Sequence[str | float] | None,
        Entry(
            "read this as a missing value, such as x or -999",
            "TEXT",
            repeatable=True,
            flags=("--missing-value",),
        ),
    ]
    header: Annotated[
        int | str | Sequence[int] | None,
        Entry(
            "the header's line, its lines such as '5-7', or 'none'", "LINES", python="Or (5, 7)."
        ),
    ]
    long: Annotated[
        Texts,
        Entry(
            "for a table with a line for each entity and metric, the columns of the metric's name "
            "and of its value, such as 'Indicator,Value'",
            "NAMES,VALUES",
            python="Or a pair of names.",
        ),
    ]
    sheet: Annotated[str | None, Entry("a workbook's sheet, by name or by position from 1")]
    delimiter: Annotated[
        str | None, Entry("one character, or 'tab', 'comma', 'semicolon', 'pipe' or 'space'")
    ]
    decimal: Annotated[str | None, Entry("the decimal mark, '.' or ','", "MARK")]
    encoding: Annotated[str | None, Entry("the encoding of a text file, such as 'cp1252'")]


class Options(RunOptions, ReadOptions, total=False):
    """How to read, and how to compute."""


_DOMAIN = Entry(
    "the set that the answer is about. For a table it is by default the hull in a design, and "
    "finite in an audit",
    choices=dict.fromkeys(DOMAINS, ""),
)
_TOLERANCE = Entry(
    "how far a metric may fall: an amount, a share of its range such as '5%', or 'NAME=0.01'",
    "T",
    repeatable=True,
    python="Or a mapping from names to amounts or shares.",
)


class DesignOptions(Options, total=False):
    """What ``design``, ``design_all`` and ``tradeoff`` take."""

    domain: Annotated[str | None, _DOMAIN]
    tolerance: Annotated[Any, _TOLERANCE]
    explain: Annotated[
        Any,
        Entry("for noisy data, explain only this share of every metric, such as '80%'", "SHARE"),
    ]
    scores: Annotated[
        int | None, Entry("find the best design with at most this many scores", "K", type=int)
    ]
    measure: Annotated[
        Literal["share", "fall"] | None,
        Entry(
            "what the best design of a size is best in",
            choices={
                "share": "is the least share of a metric that is explained, and the default for "
                "one size",
                "fall": "is the worst fall as a share of its metric's range, and the default for "
                "a trade-off with no share to explain",
            },
        ),
    ]
    negative_weights: Annotated[
        bool,
        _switch(
            "let a monotone score have negative weights, as long as it is monotone on the "
            "table's rows"
        ),
    ]
    require: Annotated[Texts, _names("the metrics that must each be a score by themselves")]
    forbid: Annotated[Texts, _names("the metrics that no score may give weight to")]
    pillar: Annotated[
        str | Sequence[str] | Mapping[str, str | Sequence[str]] | None,
        Entry(
            "a named group of metrics that no score may mix with others, such as 'safety=falls*'",
            "NAME=NAMES",
            repeatable=True,
            python="Or a mapping from each name to its metrics.",
        ),
    ]
    folds: Annotated[
        int | None,
        Entry(
            "estimate how the design does on new rows, by making it anew without each of this "
            "many parts of the table",
            "N",
            type=int,
        ),
    ]
    output: Annotated[
        str | PathLike[str] | None, _output("save each row's metrics and scores", "output table")
    ]
    save_formulas: Annotated[
        str | PathLike[str] | None,
        Entry("save the scores as formulas, for the other commands to read", "OUT", file="output"),
    ]


def entries_in(options: Any) -> dict[str, Entry]:
    """The entries of one of the classes above, each with its type."""
    annotated = {key: get_args(each) for key, each in options.__annotations__.items()}
    return {key: entry._replace(annotation=kind) for key, (kind, entry) in annotated.items()}


READING = entries_in(ReadOptions)
_JSON = _switch("print JSON")
_SOLVING = {
    **entries_in(RunOptions),
    "jobs": Entry("the processes to work in", "N", type=int, default=1),
    "json": _JSON,
    "certificate": Entry("save the certificate", "OUT", file="output"),
    "report": Entry(
        "save a report: .html, .md or .tex", "OUT", file="output report", only=_ON_METRICS
    ),
}
# The headings of ``--help``. A command's other flags come first.
SECTIONS = {"reading the input": READING, "computing and output": _SOLVING}

_IN_MEMORY = "Or nested lists, an array or a pandas frame."
_METRICS = _input(
    "the file of a table (several are stacked), a TOML model or a cdd file",
    "METRICS",
    f"{_IN_MEMORY} Or a Model, Polyhedron, Ball, Hull, Convex or Finite.",
    repeatable=True,
)
_TABLE = _input("the file of a table (several are stacked)", "TABLE", _IN_MEMORY, repeatable=True)
_WEIGHTS = "Or the weights themselves, as a row or rows, a mapping from names or a frame."
_FORMULA = Entry(
    "the text of a formula, such as 'total = mean(health: 2, schools: 1)'", "TEXT", repeatable=True
)
_INDEX = {
    "formulas": Entry(
        "a file with one formula a line. If no formula is given, they are found",
        "FILE",
        file="input",
    ),
    "formula": _FORMULA,
    "rounding": Entry(
        "how far rounding may have moved a column's values, as 'NAME=T' with names or globs "
        "(default: half its last digit)",
        "NAME=T",
        repeatable=True,
        python="Or a mapping from names to amounts.",
    ),
}
_FULL = _switch("print everything, not a screenful")
_POLYHEDRA = {
    "polyhedron": _input(
        "an .ine or .ext file", "FILE", "Or a Polyhedron, a Description or a cdd.Matrix."
    ),
    "output": _output("the file to write (default: standard output)"),
    "encoding": READING["encoding"],
    **_SOLVING,
}
_CHECKING = {
    "certificate": _input(
        "the file of a saved certificate", "CERTIFICATE", "Or its JSON value, or a result."
    ),
    "input": Entry(
        "also confirm that the certificate is about this file, or about these stacked files",
        "FILE",
        repeatable=True,
        file="input",
    ),
    "work_limit": Entry(
        "check the certificate however much time and memory that takes",
        type=bool,
        default=True,
        python="Otherwise one that takes too much work for its size is refused with InputError. "
        "Where Python is embedded or frozen the limit is off, and a RuntimeWarning says so.",
    ),
}

COMMANDS: dict[str, dict[str, Entry]] = {
    "design": {
        "metrics": _METRICS,
        "objective": Entry(
            "what the scores must do",
            choices={
                "improvement": "(the default) lets no metric fall unless a score does",
                "optimality": "makes what is best in the scores Pareto-optimal in the metrics",
                "both": "asks for both",
            },
        ),
        "restriction": Entry(
            "what a score may be",
            choices={
                "selection": "(the default) is one of the metrics",
                "monotone": "is a sum with no negative weight",
                "linear": "is any weighted sum",
                "cs": "is short for selection",
                "lm": "for monotone",
                "l": "for linear",
            },
        ),
        "all": _switch("design for every objective and restriction", function="design_all"),
        "tradeoff": _switch(
            "for each size, the best design with its worst fall or least share, and a bound",
            function="tradeoff",
        ),
        **entries_in(DesignOptions),
        **_SOLVING,
    },
    "audit": {
        "metrics": _METRICS,
        "score": Entry(
            "the file of a table of weights, or of a saved design. With a published score too, "
            "that is judged, and tested against these weights",
            "FILE",
            file="input",
            python=f"{_WEIGHTS} Or a Design.",
        ),
        "design": Entry(
            "the file of a saved design, to test its own promise on these rows. It brings its "
            "metrics, directions, fills, and tolerance or share",
            "FILE",
            file="input",
            python="Or a Design.",
        ),
        "score_column": Entry("the column of a published score", "NAME", repeatable=True),
        "select": _names("the metrics that are themselves the score"),
        "formulas": Entry(
            "the file with the formulas of the index that the published score is in. The metrics "
            "are then the columns under that score",
            "FILE",
            file="input",
        ),
        "rounding": Entry(
            "by how much a published score may miss its formula; or, as 'NAME=T' with names or "
            "globs, how far rounding may have moved a column's values (default: half its last "
            "digit)",
            "T",
            repeatable=True,
            python="Or a mapping from names to amounts.",
        ),
        "objective": Entry(
            "what the verdict and the exit status are about",
            default="both",
            choices=dict.fromkeys((*OBJECTIVES, "formula", "monotonicity"), "")
            | {"both": "is improvement and optimality"},
        ),
        "domain": _DOMAIN,
        "tolerance": _TOLERANCE,
        "min_shared": Entry(
            "where rows with gaps are kept, how many metrics the rows of an apparent inversion "
            "must share (default: half)",
            "N",
            type=int,
        ),
        "repair": _switch(
            "skip the search for metrics to add, and for a design to compare with", default=True
        ),
        "full": _FULL,
        **READING,
        **_SOLVING,
    },
    "recompute": {
        "table": _TABLE,
        **_INDEX,
        "save_formulas": Entry(
            "save the formulas, to be corrected and stated", "OUT", file="output"
        ),
        "output": _output("save the computed values, with misfits marked", "output table"),
        "full": _FULL,
        **READING,
        **_SOLVING,
    },
    "positions": {
        "metrics": _TABLE._replace(metavar="METRICS"),
        "score": Entry(
            "the file of a table of weights. Without weights or a published score, they are equal",
            "FILE",
            file="input",
            python="Or the weights themselves, as a row, a mapping from names or a frame.",
        ),
        "score_column": Entry(
            "the column of a published score. The weights are those of its formula, which is found "
            "unless it is stated",
            "NAME",
            repeatable=True,
        ),
        "formulas": Entry(
            "a file with the index's formulas, one a line. That of the published score is varied",
            "FILE",
            file="input",
        ),
        "formula": _FORMULA,
        "vary": Entry(
            "the share by which each weight may rise or fall, or 'any' to allow all weights",
            "SHARE",
            default="25%",
        ),
        "rows": _names("the only rows whose ranges are wanted"),
        "leave_one_out": _switch("also give each row's position without each metric"),
        "effort": Entry(
            "allow this many times the usual work on ranges that are hard to close",
            "N",
            type=int,
            default=1,
        ),
        "output": _output("save every row's range and weights", "output table"),
        **READING,
        **_SOLVING,
    },
    "incentives": {
        "table": _TABLE,
        "score_column": Entry("the score: a column, or a name that only the formulas give", "NAME"),
        **_INDEX,
        "cut": Entry(
            "a score that reaches this number is in the level above",
            "X",
            repeatable=True,
            python="Or several numbers.",
        ),
        "rows": _names("the rows to tell in full"),
        "output": _output("save what each row needs and may let go", "output table"),
        "full": _FULL,
        **READING,
        "lower_is_better": _names("the metrics, and the score, of which less is better")._replace(
            annotation=Texts
        ),
        **_SOLVING,
    },
    "ranks": {
        "matrix": _input(
            "the file of a table, a JSON list of rows, .npy or .ext",
            "MATRIX",
            f"{_IN_MEMORY} Or a Cone. The keywords for tables apply only to a file.",
        ),
        **READING,
        **_SOLVING,
    },
    "reduce": _POLYHEDRA,
    "convert": {
        **_POLYHEDRA,
        "max_simplices": Entry(
            "the largest proof of completeness to build (default: the input's rows times the "
            "result's, and at least 10,000)",
            "N",
            type=int,
            python="Past it, ``complete`` is false, and ``rests_on`` names the exact method that "
            "found the rows.",
        ),
    },
    "check": {
        **_CHECKING,
        "symbolic": _switch("add a second pass in sympy, and its proof"),
        "latex": _switch("run that pass, and give its proof as a LaTeX document"),
        "orthonormal": _switch("run that pass, and add an orthonormal basis in exact radicals"),
        "json": _JSON,
    },
    "report": {
        **_CHECKING,
        "output": _output("a .html, .md or .tex file; - for standard output")._replace(default="-"),
        "format": Entry(
            "the report's format, where the name of its file does not tell (default: html)",
            choices=dict.fromkeys(("html", "md", "tex"), ""),
        ),
    },
    "reproduce": {
        "method": _SOLVING["method"],
        "json": _JSON,
        "save": Entry(
            "a new folder to save each instance and its certificate in, with pictures of the "
            "planar and three-dimensional cones",
            "FOLDER",
        ),
    },
}


def entries_of(command: str) -> dict[str, Entry]:
    """The options that a command offers, each with the choices that it has there."""
    offered = {}
    for key, entry in COMMANDS[command].items():
        if not entry.only or command in entry.only:
            choices = {
                choice: words
                for choice, words in entry.choices.items()
                if command in entry.choices_only.get(choice, [command])
            }
            offered[key] = entry._replace(choices=choices)
    return offered
