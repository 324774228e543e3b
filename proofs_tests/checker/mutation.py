"""Remove each condition of the checker in turn, and show that a test then fails.

Run ``python -m proofs_tests.checker.mutation``. The checker is loaded with a switch on every
condition, in memory. A first run of the tests, with all conditions in force, notes which tests each
one refuses something in. Only those can notice its removal, so only they are run again.
"""

import argparse
import ast
import os
import re
import sys
from collections import defaultdict, namedtuple
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatch
from importlib.machinery import PathFinder, SourceFileLoader
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import pytest
from _pytest.runner import runtestprotocol

CHECKER = Path(__file__).parents[2] / "exactcone" / "checker"
CONDITION = re.compile(r"require|absent|limit\w*|_?check_\w+|count|fields|texts")


class Switches:
    """The conditions, each with the statement that it is part of, and the one that is removed."""

    def __init__(self):
        self.statement_of = {}
        self.removed = None
        self.refusing = set()


SWITCHES = Switches()
# The tests that pytest has collected. A process is told a test by its number in this list.
TESTS = []
Run = namedtuple("Run", ["failed", "seconds", "refusing"])


class Wiring(ast.NodeTransformer):
    """Puts a switch on each bare call that can refuse, and on each conjunct that it requires."""

    def __init__(self, file, switches):
        self.file, self.switches = file, switches

    def name(self, node):
        text = ast.unparse(node)
        return f"{self.file}:{node.lineno}:{node.col_offset + 1}: {text[:90]}"

    def visit_Expr(self, node):
        call = node.value
        if not isinstance(call, ast.Call):
            return node
        function = ast.unparse(call.func).rpartition(".")[2]
        if not CONDITION.fullmatch(function):
            return node
        statement = self.name(node)
        self.switches.statement_of[statement] = statement
        parts = conjuncts(call.args[0]) if function == "require" else []
        if len(parts) > 1:
            names = [self.name(part) for part in parts]
            self.switches.statement_of |= dict.fromkeys(names, statement)
            switched = (
                f"(SWITCHES.removed == {name!r} or ({ast.unparse(part)}))"
                for name, part in zip(names, parts, strict=True)
            )
            call.args[0] = ast.parse(" and ".join(switched), mode="eval").body
        source = f"""
if SWITCHES.removed != {statement!r}:
    try:
        {ast.unparse(call)}
    except Exception:
        SWITCHES.refusing.add({statement!r})
        raise
"""
        return ast.increment_lineno(ast.parse(source).body[0], node.lineno - 2)


def conjuncts(node):
    """The operands of an ``and``, and the links of a chain of comparisons."""
    if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
        return [part for value in node.values for part in conjuncts(value)]
    if isinstance(node, ast.Compare):
        links = zip([node.left, *node.comparators], node.ops, node.comparators, strict=False)
        return [ast.copy_location(ast.Compare(a, [op], [b]), a) for a, op, b in links]
    return [node]


class Importer:
    """Imports the checker's modules with their switches, and leaves no bytecode behind."""

    def __init__(self, switches):
        self.switches = switches

    def find_spec(self, name, path, target=None):
        if not name.startswith("exactcone.checker."):
            return None
        spec, switches = PathFinder.find_spec(name, path), self.switches

        class Loader(SourceFileLoader):
            def exec_module(self, module):
                file = Path(self.path)
                wiring = Wiring(file.relative_to(CHECKER), switches)
                tree = wiring.visit(ast.parse(file.read_bytes()))
                module.SWITCHES = switches
                exec(compile(ast.fix_missing_locations(tree), self.path, "exec"), vars(module))

        spec.loader = Loader(name, spec.origin)
        return spec


class Trials:
    """A pytest plugin that takes over the running of the tests, and shares them among processes."""

    def __init__(self, conditions, jobs):
        self.conditions, self.jobs = conditions, jobs
        self.survivors = None

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            return True
        TESTS[:] = session.items
        # Forked processes inherit the tests and the switches, neither of which can be pickled.
        with ProcessPoolExecutor(self.jobs, get_context("fork")) as pool:
            witnesses = witnesses_of_statements(pool)
            if witnesses is None:
                return True
            tests = [witnesses[SWITCHES.statement_of[each]] for each in self.conditions]
            noticed = pool.map(removal_is_noticed, self.conditions, tests)
            survivors = []
            for condition, is_noticed in zip(self.conditions, noticed, strict=True):
                if not is_noticed:
                    survivors.append(condition)
                    print(f"survives: {condition}", flush=True)
        self.survivors = survivors
        return True


def witnesses_of_statements(pool):
    """By statement, the numbers of the tests in which it refuses something, the quickest first.

    The result is None if a test fails with all conditions in force.
    """
    runs = list(pool.map(run_unchanged, range(len(TESTS)), chunksize=10))
    witnesses = defaultdict(list)
    for number, run in sorted(enumerate(runs), key=lambda pair: pair[1].seconds):
        if run.failed:
            print(f"{TESTS[number].nodeid} fails on the unchanged checker")
        for statement in run.refusing:
            witnesses[statement].append(number)
    return None if any(run.failed for run in runs) else witnesses


def run_unchanged(number):
    SWITCHES.refusing.clear()
    start = perf_counter()
    failed = fails(number)
    return Run(failed, perf_counter() - start, set(SWITCHES.refusing))


def removal_is_noticed(condition, numbers):
    SWITCHES.removed = condition
    return any(map(fails, numbers))


def fails(number):
    return any(report.failed for report in runtestprotocol(TESTS[number], log=False))


def main():
    parser = argparse.ArgumentParser(
        prog="python -m proofs_tests.checker.mutation", description=__doc__
    )
    parser.add_argument(
        "patterns", nargs="*", default=["*"], help="files of the checker, such as 'claims/*'"
    )
    parser.add_argument("--jobs", type=int, help="processes (default: one for each core)")
    arguments = parser.parse_args()

    sys.meta_path.insert(0, Importer(SWITCHES))
    for file in sorted(CHECKER.rglob("[!_]*.py")):
        __import__(".".join(file.relative_to(CHECKER.parents[1]).with_suffix("").parts))
    conditions = {}
    for pattern in arguments.patterns:
        found = [each for each in SWITCHES.statement_of if fnmatch(each.partition(":")[0], pattern)]
        if not found:
            parser.error(f"no file in {CHECKER} that matches {pattern!r} has a condition")
        conditions |= dict.fromkeys(found)

    trials = Trials(list(conditions), arguments.jobs)
    # A fuzz test would kill by luck, and spend long on shrinking.
    options = ["-qq", "--tb=no", "-k", "not test_fuzz", "-p", "no:cacheprovider"]
    # By default pytest captures output in files, which the forked processes would share.
    options.append("--capture=sys")
    # A forked process ends without removing its temporary files.
    with TemporaryDirectory() as folder:
        os.environ["PYTEST_DEBUG_TEMPROOT"] = folder
        pytest.main([str(Path(__file__).parent), *options], plugins=[trials])
    if trials.survivors is None:
        return 2
    print(f"{len(trials.survivors)} of {len(conditions)} mutants survive")
    return 1 if trials.survivors else 0


if __name__ == "__main__":
    raise SystemExit(main())
