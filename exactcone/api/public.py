"""What makes a function public: its full signature, its help, and messages that name keywords."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from exactcone.documents.docstrings import describe_parameters, spell_out_options
from exactcone.documents.keywords import naming_keywords

F = TypeVar("F", bound=Callable[..., Any])

# The other shared options default to None.
DEFAULTS = {"method": "auto", "shortest": False, "missing": "error"}

# The parameters that several functions have. A docstring's own description takes precedence.
SHARED = {
    "metrics": "A path to a table, a model or a cdd file; a list of paths to stack; nested lists, "
    "an array or a pandas frame with a column for each metric; or a Model, Polyhedron, Ball, "
    "Hull, Convex or Finite.",
    "score": "Weights, as a row or rows, a mapping from names, a frame or a path; or a Design.",
    "restriction": 'What a score may be: a "selection" of metrics, a "monotone" sum with no '
    'negative weight, or any "linear" sum.',
    "domain": 'The set that the answer is about: "hull", "convex", "finite", "moves" or "ball". '
    'For a table, a design takes "hull" and an audit "finite".',
    "tolerance": 'How far a metric may fall: an amount, a share of its range such as "5%", or a '
    "mapping from names to either.",
    "explain": 'A share such as "80%". The score need only explain that much of every metric.',
    "formulas": "The path of a file with one formula a line.",
    "formula": 'The text of a formula or of several, such as "total = mean(a: 2, b: 1)".',
    "polyhedron": "A Polyhedron, a Description, a cdd.Matrix, or the path of an .ine or .ext file.",
    "certificate": "The path of a saved certificate, its JSON value, or a result.",
    "input": "The file or files that the certificate is about, to confirm that it is.",
    "work_limit": "Refuse, with InputError, a certificate that takes too much work for its size. "
    "Where Python is embedded or frozen the limit is off, and a RuntimeWarning says so.",
    "method": '"auto" lets floats propose what exact arithmetic then decides, and "exact" uses no '
    'floats. "paper" runs the published algorithms, for ranks and designs.',
    "time_limit": "Seconds after which a search stops, and gives proven bounds. TimeLimitError is "
    "raised if there is no valid answer by then.",
    "executor": "A concurrent.futures executor to work in. It never changes a result.",
    "progress": "A function to call with a stage's name, the work done, and its total or None.",
    "names": "The names of the columns of lists, arrays and polyhedra; by default x1, x2, ...",
    "shortest": "Read a float in a list or an array as the decimal that it prints as, and not as "
    "its binary value.",
    "columns": "The columns to use, by names or globs. By default, those that hold numbers.",
    "lower_is_better": "The metrics of which less is better, by names or globs.",
    "id": "The column that names the rows.",
    "missing": 'What a gap does: "error" refuses the table, and "drop" leaves out its row. In an '
    'audit and for positions, "pairwise" keeps the row.',
    "missing_values": 'Cells to read as gaps, such as "x" or -999.',
    "sheet": "A workbook's sheet, by name or by position from 1.",
    "delimiter": 'One character, or "tab", "comma", "semicolon", "pipe" or "space".',
    "decimal": 'The decimal mark, "." or ",".',
    "encoding": 'The encoding of a text file, such as "cp1252".',
    "where": 'Keep only the rows that meet this condition or these, such as "year=2016".',
    "by": "Compare only rows with the same value in this column.",
    "period": "Compare each entity only with itself, in this column's next period.",
    "header": 'The number of the header\'s line, its first and last such as (5, 7), or "none".',
    "long": "For a table with a line for each entity and metric, the columns of the metric's name "
    'and value, such as ("Indicator", "Value").',
}


def public(*, refuses: tuple[str, ...] = ()) -> Callable[[F], F]:
    """For a function of the interface. It ``refuses`` some options, which are then not offered."""

    def decorate(function: F) -> F:
        wrapped = naming_keywords(function)
        spell_out_options(wrapped, DEFAULTS, refuses)
        describe_parameters(wrapped, SHARED)
        return cast(F, wrapped)

    return decorate


def described(subject: F) -> F:
    """The signature and the help alone, for a class or a method, whose messages name no flag."""
    spell_out_options(
        cast(Any, subject).__init__ if isinstance(subject, type) else subject, DEFAULTS
    )
    describe_parameters(subject, SHARED)
    return subject
