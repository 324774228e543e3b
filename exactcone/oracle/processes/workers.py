"""A Python function in a child process that lives from one case to the next."""

import importlib
import json
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from exactcone.exact.evidence import Json
from exactcone.oracle.cases import Doubles
from exactcone.oracle.processes.children import Child
from exactcone.oracle.replies import NoAnswer, as_json, parse_output

Ask = Callable[[Doubles], Any]

START_SECONDS = 20


def describe(error: BaseException) -> str:
    """An exception on one printable line, with the place where it was raised."""
    message = " ".join("".join(traceback.format_exception_only(error)).split())[:300]
    frames = traceback.extract_tb(error.__traceback__)
    oracle = os.path.dirname(os.path.dirname(__file__))
    machinery = (oracle, os.path.dirname(importlib.__file__), "<frozen")
    for frame in reversed(frames):
        if not frame.filename.startswith(machinery):
            message += f" ({os.path.basename(frame.filename)}, line {frame.lineno})"
            break
    return message if message.isprintable() else ascii(message)[1:-1]


def serve(prepare: Callable[[], Ask]) -> None:
    """Say whether ``prepare`` worked, then answer each line of standard input with a line."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # What the function reads or prints must not mix with the conversation.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # The streams that are replaced stay referenced, or they would flush the parent's text again.
    _inherited = sys.stdin, sys.stdout, sys.stderr
    sys.stdin = os.fdopen(0, closefd=False)
    sys.stdout = sys.stderr = log = os.fdopen(2, "w", 1, errors="backslashreplace", closefd=False)

    def send(message: Json) -> None:
        with suppress(OSError, ValueError):
            log.flush()
        replies.write(json.dumps(message).encode() + b"\n")
        replies.flush()

    try:
        ask = prepare()
    except NoAnswer as failure:
        return send({"outcome": failure.outcome, "reason": str(failure)})
    send({"answer": None})
    for line in requests:
        try:
            send({"answer": ask(json.loads(line))})
        except NoAnswer as failure:
            send({"outcome": failure.outcome, "reason": str(failure)})
    return None


def _opened(line: bytes) -> Any:
    message = parse_output(line)
    if "outcome" in message:
        raise NoAnswer(message["outcome"], message["reason"])
    return message["answer"]


class Worker:
    """A child whose ``body`` calls ``serve``. One that is lost is replaced at the next case."""

    def __init__(self, body: Callable[[], None], seconds: float, backstop: float = 0) -> None:
        self._body, self._seconds = body, seconds + backstop
        self._start_seconds = max(seconds, START_SECONDS)
        self._child: Child | None = None

    def start(self) -> Child:
        if self._child is None:
            self._child = Child(self._body)
            _opened(self._child.exchange(b"", self._start_seconds, last=False))
        return self._child

    def stop(self) -> None:
        if self._child:
            self._child.stop()
        self._child = None

    def ask(self, rows: Doubles) -> Any:
        request = json.dumps(rows).encode() + b"\n"
        try:
            line = self.start().exchange(request, self._seconds, last=False)
        except NoAnswer:
            self.stop()
            raise
        return _opened(line)


@contextmanager
def forked(function: Callable[[Any], Any], seconds: float, task: str) -> Iterator[Ask]:
    """Ask a function, in a copy of this process, so that closures need no pickling."""
    import numpy as np

    def call(rows: Doubles) -> Any:
        try:
            value = function(np.array(rows, dtype=np.float64))
        except BaseException as error:
            raise NoAnswer("crashed", f"raised {describe(error)}") from None
        try:
            return as_json(value, task)
        except Exception as error:
            reason = f"returned a {type(value).__name__} that cannot be read: {describe(error)}"
            raise NoAnswer("nonsense", reason) from None

    worker = Worker(lambda: serve(lambda: call), seconds)
    try:
        yield worker.ask
    finally:
        worker.stop()
