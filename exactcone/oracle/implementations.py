"""The three ways to name an implementation, each as a function from rows to a JSON answer."""

import json
import os
import shutil
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from exactcone.checker.allowance import interpreter
from exactcone.exact.errors import InputError
from exactcone.oracle.cases import Doubles, rows_as_json
from exactcone.oracle.processes.children import Child
from exactcone.oracle.processes.workers import START_SECONDS, Ask, Worker, forked
from exactcone.oracle.replies import NoAnswer, parse_output

Implementation = Callable[[Any], Any] | str | Sequence[str | os.PathLike[str]]

_NOT_STARTED = b"exactcone could not start it: "
_LOADER = (
    "import json, sys; sys.path[:] = json.loads(sys.argv[1]);"
    " from exactcone.oracle.processes.loader import main; main(*sys.argv[2:])"
)


def connect(
    implementation: Implementation, seconds: float, task: str
) -> AbstractContextManager[Ask]:
    """Asking raises ``NoAnswer`` for a crash, a hang or nonsense. No process outlives the block."""
    if callable(implementation):
        return forked(implementation, seconds, task)
    if isinstance(implementation, str):
        return _imported(implementation, seconds, task)
    if not isinstance(implementation, Sequence) or not implementation:
        raise InputError("expected a function, 'module:function', or a program and its arguments")
    arguments = [os.fspath(each) for each in implementation]
    if not shutil.which(arguments[0]):
        cause = "is not executable" if os.path.exists(arguments[0]) else "there is no such program"
        raise InputError(f"{arguments[0]}: {cause}")
    return nullcontext(lambda rows: _ask_program(arguments, rows, seconds))


def _execute(arguments: list[str]) -> None:
    # Python ignores this signal, and a program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        os.execvp(arguments[0], arguments)
    except (OSError, ValueError) as error:
        os.write(2, _NOT_STARTED + str(error).encode(errors="replace"))


def _ask_program(arguments: list[str], rows: Doubles, seconds: float) -> Any:
    child = Child(lambda: _execute(arguments))
    try:
        output = child.exchange(f"{rows_as_json(rows)}\n".encode(), seconds, last=True)
    finally:
        child.stop()
    if child.remarks.startswith(_NOT_STARTED):
        cause = child.remarks.removeprefix(_NOT_STARTED).decode(errors="replace")
        raise InputError(f"{arguments[0]}: cannot be started: {cause}")
    return parse_output(output)


@contextmanager
def _imported(name: str, seconds: float, task: str) -> Iterator[Ask]:
    place, _, attribute = name.rpartition(":")
    if not place or not attribute:
        raise InputError(f"{name}: expected module:function or path/to/file.py:function")
    if place.endswith(".py") and not os.path.isfile(place):
        raise InputError(f"{place}: there is no such file")
    python = interpreter()
    if python is None:
        raise InputError(f"{name}: cannot be loaded: there is no Python interpreter to start")
    # An import can print, hang or crash too, so it does not happen in this process.
    search_path = json.dumps([str(folder) for folder in sys.path])
    arguments = [python, "-P", "-c", _LOADER, search_path, name, str(seconds), task]
    # The loader holds the function to its time limit, so its own limit is only a backstop.
    worker = Worker(lambda: _execute(arguments), seconds, backstop=2 * START_SECONDS)
    try:
        try:
            worker.start()
        except NoAnswer as failure:
            raise InputError(f"{name}: cannot be loaded: {failure}") from None
        yield worker.ask
    finally:
        worker.stop()
