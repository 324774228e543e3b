"""Talking to a child process that may hang, crash or never stop printing."""

import os
import selectors
import signal
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from io import FileIO

from exactcone.exact.errors import InputError
from exactcone.oracle.processes.keeper import keep
from exactcone.oracle.replies import NoAnswer

MAX_OUTPUT_BYTES = 16 * 2**20
_CHUNK = 2**16
_REMARK_BYTES = 2_000


def _pipe() -> tuple[FileIO, FileIO]:
    reader, writer = os.pipe()
    return FileIO(reader, "r"), FileIO(writer, "w")


class Child:
    """A process that runs ``body``. ``stop`` ends it and all that it has started."""

    def __init__(self, body: Callable[[], None]) -> None:
        if not hasattr(os, "fork"):
            raise InputError("judging an implementation needs fork(); on Windows, use WSL")
        stdin, self._stdin = _pipe()
        self._stdout, stdout = _pipe()
        self._stderr, stderr = _pipe()
        self._status, status = _pipe()
        lifeline, self._lifeline = _pipe()
        self._ends = (self._stdin, self._stdout, self._stderr, self._status, self._lifeline)
        self.remarks = b""
        # A handler that ran in the copy would unwind into the caller's code a second time.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                self._keeper = os.fork()
            if not self._keeper:
                try:
                    for end in self._ends:
                        end.close()
                    streams = [stdin.fileno(), stdout.fileno(), stderr.fileno()]
                    keep(body, streams, lifeline.fileno(), status.fileno())
                    os._exit(0)
                finally:
                    os._exit(1)
        finally:
            for end in (stdin, stdout, stderr, status, lifeline):
                end.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        os.set_blocking(self._stdin.fileno(), False)

    def stop(self) -> None:
        if self._lifeline.closed:
            return
        # Closing is not enough while a fork made by another thread holds a copy of the pipe.
        with suppress(OSError):
            self._lifeline.write(b".")
        for end in self._ends:
            end.close()
        with suppress(ChildProcessError):
            os.waitpid(self._keeper, 0)

    def exchange(self, request: bytes, seconds: float, *, last: bool) -> bytes:
        """The reply: one line, or if the request is the ``last``, all output up to a clean exit."""
        deadline, output, printed = time.monotonic() + seconds, bytearray(), 0
        self.remarks = b""
        with selectors.DefaultSelector() as selector:
            selector.register(self._stdin, selectors.EVENT_WRITE)
            for end in (self._stdout, self._stderr, self._status):
                selector.register(end, selectors.EVENT_READ)
            while last or not output.endswith(b"\n"):
                if (left := deadline - time.monotonic()) <= 0:
                    raise NoAnswer("timed out", f"gave no answer within {seconds:g} s")
                ready = [key.fileobj for key, _ in selector.select(min(left, 3600))]
                if ready == [self._status]:
                    self._require_clean_exit(last)
                    break
                if self._stdin in ready and not (request := self._send(request)):
                    selector.unregister(self._stdin)
                    if last:
                        self._stdin.close()
                for end in (self._stdout, self._stderr):
                    if end not in ready:
                        continue
                    if not (chunk := end.read(_CHUNK)):
                        selector.unregister(end)
                    elif end is self._stdout:
                        output += chunk
                    else:
                        self.remarks = (self.remarks + chunk)[-_REMARK_BYTES:]
                    printed += len(chunk)
                if printed > MAX_OUTPUT_BYTES:
                    raise NoAnswer("nonsense", f"printed more than {MAX_OUTPUT_BYTES >> 20} MiB")
        return bytes(output)

    def _send(self, request: bytes) -> bytes:
        """What is still to be sent. A child that does not read is judged by what it prints."""
        try:
            return request[self._stdin.write(request[:_CHUNK]) or 0 :]
        except BrokenPipeError:
            return b""

    def _require_clean_exit(self, expected: bool) -> None:
        code = int(self._status.read(32) or -signal.SIGKILL)
        if expected and not code:
            return
        reason = f"exited with status {code}"
        if code < 0:
            reason = f"was killed by signal {-code} ({signal.strsignal(-code)})"
        if lines := self.remarks.decode(errors="replace").strip().splitlines():
            reason += f": its last message was {lines[-1].strip()[:200]!r}"
        raise NoAnswer("crashed", reason)
