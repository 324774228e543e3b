"""Suites of cases: generating them, and choosing from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike, fspath
from typing import overload

from exactcone.documents.messages import refusal
from exactcone.documents.notation import counted
from exactcone.exact.errors import InputError
from exactcone.exact.limits import read_to_limit
from exactcone.exact.numbers import excerpt
from exactcone.exact.run import Progress
from exactcone.oracle.cases import Case, are_floats, check_precision, is_count
from exactcone.oracle.draws import Draws
from exactcone.oracle.families import FAMILIES, MEMBERSHIP_FAMILIES
from exactcone.oracle.plans import Family, Plan
from exactcone.oracle.polytope_families import POLYTOPE_FAMILIES
from exactcone.oracle.public import described
from exactcone.oracle.suite_format import read_cases, write_case
from exactcone.oracle.tasks import task_named

DEFAULT_COUNT = 24
MAX_COUNT = 5_000
# Several families start from a cube, whose corners double with each dimension.
MAX_DIMENSION = 8
FAMILIES_BY_TASK = {"ranks": FAMILIES, **POLYTOPE_FAMILIES, "membership": MEMBERSHIP_FAMILIES}


@dataclass(frozen=True, repr=False)
class Suite(Sequence[Case]):
    """A sequence of cases.

    Parameters:
        cases: A tuple of them.

    Example:
        >>> from exactcone import oracle
        >>> oracle.Suite((oracle.Case.of([[1, 0], [0, 1]]),))
        <Suite of 1 case: 1 custom>
    """

    cases: tuple[Case, ...]

    def __len__(self) -> int:
        return len(self.cases)

    @overload
    def __getitem__(self, place: int) -> Case: ...

    @overload
    def __getitem__(self, place: slice) -> Suite: ...

    def __getitem__(self, place: int | slice) -> Case | Suite:
        return Suite(self.cases[place]) if isinstance(place, slice) else self.cases[place]

    def __repr__(self) -> str:
        sizes = Counter(case.family for case in self)
        listed = ", ".join(f"{size} {family}" for family, size in sizes.items())
        return f"<Suite of {counted(len(self), 'case')}: {listed}>"

    @described
    def select(
        self,
        families: Iterable[str] | None = None,
        max_difficulty: int | Mapping[str, int] | None = None,
        *,
        task: str | None = None,
        precision: int | None = None,
        dimension: int | None = None,
    ) -> Suite:
        """Choose some of the cases.

        Parameters:
            families: The names of some families. By default, all that it has.
            max_difficulty: The highest difficulty to keep, for all families or by a family's name.
            task: Keep only the cases of this task.

        Returns:
            A ``Suite``. ``InputError`` is raised if it would be empty.

        Example:
            >>> from exactcone import oracle
            >>> suite = oracle.generate(families=["degenerate"], count=3)
            >>> len(suite.select(max_difficulty=24))
            2
        """
        cases = self.cases
        if task is not None:
            task_named(task)
            cases = _some((case for case in cases if case.task == task), f"is of the task {task}")
        if dimension is not None:
            fitting = (case for case in cases if case.dimension == dimension)
            cases = _some(fitting, f"has the dimension {dimension}")
        if precision is not None:
            check_precision(precision)
            fitting = (
                replace(c, precision=precision) for c in cases if are_floats(c.rows, precision)
            )
            cases = _some(fitting, f"has only entries that are float{precision}")
        present = dict.fromkeys(case.family for case in cases)
        kept = _named(families, present)
        caps: Mapping[str, int] = {}
        if isinstance(max_difficulty, Mapping):
            _named(max_difficulty, present)
            caps = max_difficulty
        elif max_difficulty is not None:
            caps = dict.fromkeys(present, max_difficulty)
        cases = tuple(
            case
            for case in cases
            if case.family in kept and case.difficulty <= caps.get(case.family, case.difficulty)
        )
        if not cases:
            raise InputError("no case of the suite is in those families and that easy")
        return Suite(cases)

    def dumps(self) -> str:
        """The suite as it is saved, for ``load_suite`` or for a program in another language.

        Returns:
            JSON Lines, with a line for each case.

        Example:
            >>> from exactcone import oracle
            >>> suite = oracle.generate(families=["degenerate"], count=3)
            >>> len(suite.dumps().splitlines())
            3
        """
        return "".join(map(write_case, self))


def _some(cases: Iterable[Case], wish: str) -> tuple[Case, ...]:
    if not (found := tuple(cases)):
        raise InputError(f"no case of the suite {wish}")
    return found


def _split(families: Iterable[str], known: Collection[str]) -> list[str]:
    """The names, which may have commas between them as in the command."""
    given = [families] if isinstance(families, str) else map(str, families)
    lists = ([text] if text in known else filter(None, text.split(",")) for text in given)
    return [name if name in known else name.strip() for names in lists for name in names]


def _named(families: Iterable[str] | None, known: Collection[str]) -> list[str]:
    wanted = list(known) if families is None else _split(families, known)
    for name in wanted:
        if name not in known and name != "all":
            raise InputError(f"{excerpt(name)} is not among the families {', '.join(known)}")
    return [name for name in known if name in wanted or ("all" in wanted and "all" not in known)]


def _families(
    task: str, families: Iterable[str] | None, dimension: int | None
) -> dict[str, Family]:
    """Those that are wanted and exist in that dimension. One that is named must exist."""
    known = FAMILIES_BY_TASK[task]
    named = [] if families is None else _split(families, known)
    default = [name for name, family in known.items() if family.default]
    chosen = default if families is None else _named(named, known)
    for name in list(chosen):
        if dimension is not None and dimension < (least := known[name].least_dimension):
            if name in named:
                raise InputError(f"the family {name} needs at least {least} dimensions")
            chosen.remove(name)
    if not chosen and families is None:
        raise refusal("no default family has so few dimensions; use {--families all}")
    if not chosen:
        raise InputError(f"name at least one of the families {', '.join(known)}")
    return {name: known[name] for name in chosen}


def _case(
    task: str,
    seed: int,
    family: str,
    difficulty: int,
    turn: int,
    precision: int = 64,
    dimension: int | None = None,
) -> Case:
    name = f"{task}-{family}-d{difficulty}-s{seed}-{turn}".removeprefix("ranks-")
    name += (f"-n{dimension}" if dimension else "") + ("-f32" if precision == 32 else "")
    known = FAMILIES_BY_TASK[task][family]
    level = known.difficulties[precision].index(difficulty)
    plan = Plan(task, Draws(name), difficulty, level, turn, dimension)
    while True:
        # A point is built as the row (1, p).
        rows = [row[1:] if task == "facets" else row for row in known.build(plan)]
        # Rounding would move the matrix off the boundary that it was built to be near.
        if are_floats(rows, precision) and dimension in (None, task_named(task).dimension(rows[0])):
            return Case.of(rows, name, family, difficulty, task=task, precision=precision)


@described
def generate(
    seed: int = 0,
    families: Iterable[str] | None = None,
    count: int = DEFAULT_COUNT,
    *,
    task: str = "ranks",
    precision: int = 64,
    dimension: int | None = None,
    progress: Progress | None = None,
) -> Suite:
    """Make cases that are hard for floats.

    Parameters:
        seed: The same seed gives the same cases.
        count: How many cases each family gets. They are spread evenly over its difficulties.

    Returns:
        A ``Suite``, with each family's easiest case first.

    Example:
        >>> from exactcone import oracle
        >>> [case.difficulty for case in oracle.generate(families=["degenerate"], count=3)]
        [4, 24, 48]
    """
    if not is_count(seed):
        raise InputError("the seed must be a whole number from 0 to 2^63 - 1")
    if not is_count(count) or not 1 <= count <= MAX_COUNT:
        raise InputError(f"the count must be a whole number from 1 to {MAX_COUNT:,}")
    if dimension is not None and not (is_count(dimension) and 1 <= dimension <= MAX_DIMENSION):
        raise InputError(f"the dimension must be a whole number from 1 to {MAX_DIMENSION}")
    check_precision(precision)
    task_named(task)
    chosen, cases = _families(task, families, dimension), []
    for family in chosen:
        levels = chosen[family].difficulties[precision]
        rounds, rest = divmod(count, len(levels))
        extra = {levels[t * (len(levels) - 1) // max(rest - 1, 1)] for t in range(rest)}
        for difficulty in levels:
            for turn in range(rounds + (difficulty in extra)):
                cases.append(_case(task, seed, family, difficulty, turn, precision, dimension))
                if progress:
                    progress("cases", len(cases), count * len(chosen))
    return Suite(tuple(cases))


def load_suite(path: str | PathLike[str]) -> Suite:
    """Read a saved suite, and check every certificate against its case.

    Parameters:
        path: A file that ``Suite.dumps`` or ``exactcone oracle generate`` wrote.

    Returns:
        A ``Suite``.

    Example:
        >>> from exactcone import oracle
        >>> suite = oracle.generate(families=["degenerate"], count=3)
        >>> with open("suite.jsonl", "w") as file:
        ...     print(suite.dumps(), end="", file=file)
        >>> oracle.load_suite("suite.jsonl") == suite
        True
    """
    try:
        with open(path, "rb") as file:
            data = read_to_limit(file)
    except OSError as error:
        raise InputError(f"{fspath(path)}: cannot be read: {error.strerror}") from None
    return Suite(read_cases(data, fspath(path)))
