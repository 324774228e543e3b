"""The work limit: a check in a process of its own, whose time and memory the system limits.

No check counts its own steps, so the limit covers every claim, and even one long multiplication.
It can only turn a verdict into a refusal.
"""

import json
import os
import re
import sys
import warnings
from contextlib import suppress

from exactcone.checker.certificate import parse, verify
from exactcone.checker.core.reading import Rejected, Unreadable

# A certificate of up to UNIT bytes gets this much, and a larger one more in proportion.
UNIT = 100_000
SECONDS = 5
MEMORY = 300 * 10**6
WORDS = 3 * 10**6

LIMIT_IS_OFF = (
    "The work limit is off, because this program has no Python interpreter to start. "
    "A certificate is checked in this process, however much time and memory that takes."
)

_EXHAUSTED = 3
_CHILD = (
    "import sys; sys.path.append(sys.argv[1]); from exactcone.checker.allowance import serve; "
    "serve(*map(int, sys.argv[2:]))"
)


def interpreter() -> str | None:
    """The program that starts another Python like this one, or None if there is none.

    In a frozen application, and in some that embed Python, ``sys.executable`` is the application
    itself. To start that would run all of it again.
    """
    import subprocess

    path = sys.executable or ""
    # Nuitka sets the second mark, and the other tools that freeze a program set the first.
    is_frozen = getattr(sys, "frozen", False) or "__compiled__" in globals()
    is_named_python = re.search(r"(python|pypy)w?(?![a-z])", os.path.basename(path).lower())
    if is_frozen or not is_named_python or not os.access(path, os.X_OK):
        return None
    if sys.orig_argv:
        return path
    # No command line started this Python, so the path is its guess, and may be another version's.
    command = [path, "-S", "-E", "-c", "import sys; print(sys.hexversion)"]
    try:
        answer = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).stdout
    except OSError:
        return None
    return path if answer.strip() == b"%d" % sys.hexversion else None


def verify_limited(data: bytes) -> list[str]:
    """``verify(parse(data))``, or ``Unreadable`` if that takes more than its allowance.

    Without an interpreter to start, it warns and checks with no limit.
    """
    import subprocess

    python = interpreter()
    if python is None:
        warnings.warn(LIMIT_IS_OFF, RuntimeWarning, stacklevel=2)
        return verify(parse(data))
    size = max(len(data), UNIT)
    seconds, memory, words = (each * size // UNIT for each in (SECONDS, MEMORY, WORDS))
    home = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    try:
        child = subprocess.run(
            [python, "-S", "-P", "-c", _CHILD, home, *map(str, (seconds, memory, words))],
            input=data,
            capture_output=True,
            env=os.environ | {"PYTHONPATH": ""},
            # Windows can limit only the time on the clock.
            timeout=seconds if sys.platform == "win32" else None,
        )
    except subprocess.TimeoutExpired:
        child = subprocess.CompletedProcess([], _EXHAUSTED)
    except OSError as error:
        raise _refusal(f"no process could be started to limit the work ({error})") from None
    if child.returncode < 0 or child.returncode == _EXHAUSTED:
        raise _refusal(
            f"checking it takes more than the work limit for its size: {seconds:,} s of processor "
            f"time, {memory // 10**6:,} MB of memory or {words // 10**6:,} MB of statements"
        )
    try:
        outcome, said = json.loads(child.stdout)
    except ValueError:
        cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise _refusal(f"the process that checks it gave no answer ({cause})") from None
    if outcome != "accepted":
        raise (Rejected if outcome == "rejected" else Unreadable)(said)
    return list(said)


def _refusal(reason: str) -> Unreadable:
    return Unreadable(
        f"not judged, since {reason}. --no-work-limit (in Python, work_limit=False) lifts the limit"
    )


def _address_space() -> int:
    """The bytes that this process has mapped, or 0 on a system that does not say."""
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0


def serve(seconds: int, memory: int, words: int) -> None:
    """The child's side: a certificate on standard input, and the outcome on standard output."""
    if sys.platform != "win32":
        import resource

        # Some builds of Python map a gigabyte as they start, which is no work of the check.
        memory += _address_space()
        for kind, most in (resource.RLIMIT_CPU, seconds), (resource.RLIMIT_AS, memory):
            # A lower limit that is already in force stays. macOS takes none on memory.
            if not 0 <= resource.getrlimit(kind)[0] <= most:
                with suppress(ValueError):
                    resource.setrlimit(kind, (most, most))
    try:
        try:
            answer = json.dumps(["accepted", verify(parse(sys.stdin.buffer.read()))])
        except Rejected as error:
            answer = json.dumps(["rejected", str(error)])
        except Unreadable as error:
            answer = json.dumps(["unreadable", str(error)])
    except MemoryError:
        os._exit(_EXHAUSTED)
    if len(answer) > words:
        os._exit(_EXHAUSTED)
    sys.stdout.write(answer)
