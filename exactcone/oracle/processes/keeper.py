"""The process between the oracle and an implementation, which ends all that the latter starts.

It acts when a pipe from the oracle closes, so it also acts if the oracle is killed outright.
"""

import ctypes
import faulthandler
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from glob import glob

_SET_CHILD_SUBREAPER = 36
_SWEEP_SECONDS = 5


def keep(body: Callable[[], None], streams: Sequence[int], lifeline: int, status: int) -> None:
    """Run ``body`` in a child with these standard streams, and write its exit code to ``status``.

    The caller has just forked, with all signals blocked; here they stay so.
    """
    os.setsid()
    if sys.platform == "linux":
        # Orphans then come to this process, even those that left the child's process group.
        ctypes.CDLL(None).prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    child = os.fork()
    if not child:
        os.close(lifeline)
        os.close(status)
        _become_child(streams)
        body()
        return
    for stream in streams:
        os.close(stream)

    def watch() -> None:
        os.read(lifeline, 1)
        _kill(child)

    threading.Thread(target=watch, daemon=True).start()
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    _kill(-child)
    _end_orphans()
    os.write(status, str(code).encode())


def _become_child(streams: Sequence[int]) -> None:
    import resource

    os.setpgid(0, 0)
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.set_inheritable(number, True)
    for stream in streams:
        if stream >= len(streams):
            os.close(stream)
    # A crash is an expected verdict, and should leave no core file or dump behind.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    faulthandler.disable()
    for each in (signal.SIGINT, signal.SIGTERM):
        signal.signal(each, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())


def _kill(target: int) -> None:
    with suppress(OSError):
        os.kill(target, signal.SIGKILL)


def _end_orphans() -> None:
    deadline = time.monotonic() + _SWEEP_SECONDS
    with suppress(ChildProcessError):
        while time.monotonic() < deadline:
            if os.waitpid(-1, os.WNOHANG)[0]:
                continue
            for path in glob("/proc/[0-9]*/stat"):
                with suppress(OSError, IndexError), open(path, "rb") as file:
                    if int(file.read().rpartition(b")")[2].split()[1]) == os.getpid():
                        _kill(int(path.split("/")[2]))
            time.sleep(0.001)
