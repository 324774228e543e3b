"""Calls into compiled libraries, which cannot be interrupted, made in a child process."""

import errno
import os
import pickle
import signal
import sys
from collections.abc import Callable
from importlib import import_module
from typing import Any

_SET_PARENT_DEATH_SIGNAL = 1
# How often the time limit is tested and progress is drawn.
_TICK_SECONDS = 0.02
# How much of a crashed child's error output is read, from its end.
_REMARK_BYTES = 1000
_START = (
    "import sys; sys.path[:] = sys.argv[2:];"
    " from exactcone.cones.child import serve; serve(int(sys.argv[1]))"
)


def in_child(
    library: str, function: str, arguments: tuple[Any, ...], tick: Callable[[], None]
) -> Any:
    """The value of ``module:function``, from a process that is ended however this call ends.

    What the function raises is raised here. A process that dies is a ``ChildProcessError``, or a
    ``MemoryError`` if it said that it had run out of memory. With no interpreter to start, the
    function runs in this process, where nothing can stop it.
    """
    # The child imports this file too, and needs none of these.
    import subprocess
    import tempfile

    from exactcone.checker.allowance import interpreter

    python = interpreter()
    if python is None:
        tick()
        return _call(function, arguments)
    with (
        tempfile.TemporaryFile() as asked,
        tempfile.TemporaryFile() as answered,
        tempfile.TemporaryFile() as remarks,
    ):
        pickle.dump((function, arguments), asked)
        asked.seek(0)
        # The path that this process imported from may have been set at run time.
        path = [os.path.dirname(os.path.dirname(os.path.dirname(__file__)))]
        command = [python, "-P", "-c", _START, str(os.getpid()), *map(str, sys.path), *path]
        child = subprocess.Popen(command, stdin=asked, stdout=answered, stderr=remarks)
        try:
            while child.returncode is None:
                try:
                    child.wait(_TICK_SECONDS)
                except subprocess.TimeoutExpired:
                    tick()
        finally:
            child.kill()
            child.wait()
        if child.returncode or not answered.tell():
            remarks.seek(max(remarks.tell() - _REMARK_BYTES, 0))
            raise _death(library, child.returncode, remarks.read().decode(errors="replace"))
        answered.seek(0)
        value, error = pickle.load(answered)
    if error is not None:
        raise error
    return value


def _call(function: str, arguments: tuple[Any, ...]) -> Any:
    module, _, name = function.partition(":")
    return getattr(import_module(module), name)(*arguments)


def _death(library: str, status: int, remarks: str) -> Exception:
    last = ascii(remarks.strip().rpartition("\n")[2])[1:-1]
    if "cannot allocate memory" in remarks.lower() or last.startswith("MemoryError"):
        return MemoryError(f"in {library}")
    cause = f"ended with status {status} and no answer"
    if status < 0:
        cause = f"was ended by signal {-status} ({signal.strsignal(-status)})"
    if sys.platform != "win32" and status == -signal.SIGKILL:
        cause += ", which the system also sends when memory runs out"
    return ChildProcessError(errno.ECHILD, f"its process {cause}{last and ': '}{last}", library)


def serve(parent: int) -> None:
    """What the child runs."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if os.getppid() != parent:
            return
    answer = os.fdopen(os.dup(1), "wb")
    # A library may print its own remarks to standard output.
    os.dup2(2, 1)
    function, arguments = pickle.load(sys.stdin.buffer)
    outcome: tuple[Any, Exception | None]
    try:
        outcome = _call(function, arguments), None
    except Exception as error:
        outcome = None, error
    with answer:
        pickle.dump(outcome, answer)
