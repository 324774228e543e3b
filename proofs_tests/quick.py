"""``pytest --quick``: a part of the suite that takes under a minute on two cores.

The part follows from what each test does, so a new test seldom needs a mark:

- a test that reads the public data, or is marked ``slow``, is left out;
- a property test draws few examples (conftest.py says how many);
- a test with several cases runs only the first;
- a test is skipped at the moment when it starts another process.

The last two rules spare the tests of the checker and of the frozen samples.
"""

import os
import subprocess
import threading
from pathlib import Path

import pytest

TESTS = Path(__file__).parent
RUN_WHOLE = (TESTS / "checker", TESTS / "test_frozen.py")
TOO_SLOW = "starts another process, which is too slow for --quick"


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="run only the quick part of the suite")


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: --quick leaves this test out")


def runs_whole(test):
    return any(test.path.is_relative_to(path) for path in RUN_WHOLE)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """Keep the quick tests among those that -k and -m have chosen."""
    if not config.getoption("quick"):
        return
    kept, left_out, functions = [], [], set()
    for test in items:
        function = test.nodeid.partition("[")[0]
        is_slow = "public_data" in test.fixturenames or test.get_closest_marker("slow")
        if is_slow or (function in functions and not runs_whole(test)):
            left_out.append(test)
        else:
            kept.append(test)
            functions.add(function)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Run the test, and skip it if it starts a process."""
    if not item.config.getoption("quick") or runs_whole(item):
        return (yield)
    attempts = []

    def in_place_of(start_process):
        def skip(*arguments, **keywords):
            # In another thread a skip would end only that thread, and the test would wait for it.
            if threading.current_thread() is not threading.main_thread():
                return start_process(*arguments, **keywords)
            attempts.append(arguments)
            pytest.skip(TOO_SLOW)

        return skip

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(subprocess.Popen, "__init__", in_place_of(subprocess.Popen.__init__))
        if hasattr(os, "fork"):
            patch.setattr(os, "fork", in_place_of(os.fork))
        try:
            return (yield)
        finally:
            # doctest catches every exception, and would turn the first skip into a failure.
            if attempts:
                pytest.skip(TOO_SLOW)
