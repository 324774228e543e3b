"""Suites of cases: generating them, and choosing from them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike, fspath
from typing import overload

from exactcone.documents.notation import counted
from exactcone.exact.errors import InputError
from exactcone.exact.limits import read_to_limit
from exactcone.exact.numbers import excerpt
from exactcone.exact.run import Progress
from exactcone.oracle.cases import Case, is_count, is_double
from exactcone.oracle.draws import Draws
from exactcone.oracle.families import FAMILIES
from exactcone.oracle.polytope_families import POLYTOPE_FAMILIES
from exactcone.oracle.public import described
from exactcone.oracle.suite_format import read_cases, write_case
from exactcone.oracle.tasks import task_named

DEFAULT_COUNT = 24
MAX_COUNT = 5_000
FAMILIES_BY_TASK = {"ranks": FAMILIES, **POLYTOPE_FAMILIES}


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
    ) -> Suite:
        """Choose some of the cases.

        Parameters:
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
        if task is not None:
            task_named(task)
            if not (asked := tuple(case for case in self if case.task == task)):
                raise InputError(f"no case of the suite is of the task {task}")
            return Suite(asked).select(families, max_difficulty)
        present = dict.fromkeys(case.family for case in self)
        kept = _named(families, present)
        caps: Mapping[str, int] = {}
        if isinstance(max_difficulty, Mapping):
            _named(max_difficulty, present)
            caps = max_difficulty
        elif max_difficulty is not None:
            caps = dict.fromkeys(present, max_difficulty)
        cases = tuple(
            case
            for case in self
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


def _named(families: Iterable[str] | None, known: Collection[str]) -> list[str]:
    if families is None:
        return list(known)
    wanted = [families] if isinstance(families, str) else list(families)
    for name in wanted:
        if name not in known:
            raise InputError(f"{excerpt(str(name))} is not among the families {', '.join(known)}")
    return [name for name in known if name in wanted]


def _case(task: str, seed: int, family: str, difficulty: int, turn: int) -> Case:
    name = f"{task}-{family}-d{difficulty}-s{seed}-{turn}".removeprefix("ranks-")
    draws = Draws(name)
    while True:
        rows = FAMILIES_BY_TASK[task][family].build(draws, difficulty, turn)
        # Rounding would move the matrix off the boundary that it was built to be near.
        if all(is_double(x) for row in rows for x in row):
            return Case.of(rows, name, family, difficulty, task=task)


@described
def generate(
    seed: int = 0,
    families: Iterable[str] | None = None,
    count: int = DEFAULT_COUNT,
    *,
    task: str = "ranks",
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
    task_named(task)
    known = FAMILIES_BY_TASK[task]
    if not (chosen := _named(families, known)):
        raise InputError(f"name at least one of the families {', '.join(known)}")
    cases = []
    for family in chosen:
        levels = known[family].difficulties
        rounds, rest = divmod(count, len(levels))
        extra = {levels[t * (len(levels) - 1) // max(rest - 1, 1)] for t in range(rest)}
        for difficulty in levels:
            for turn in range(rounds + (difficulty in extra)):
                cases.append(_case(task, seed, family, difficulty, turn))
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
