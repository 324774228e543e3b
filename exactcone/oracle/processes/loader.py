"""The program that imports a named function once, and then forks it as often as it crashes."""

import importlib
import importlib.util
import os
import sys
from contextlib import ExitStack
from functools import reduce
from typing import Any

from exactcone.oracle.processes.workers import describe, forked, serve
from exactcone.oracle.replies import NoAnswer


def _module(place: str) -> Any:
    if not place.endswith(".py"):
        sys.path.insert(0, os.getcwd())
        return importlib.import_module(place)
    sys.path.insert(0, os.path.dirname(os.path.abspath(place)))
    name = os.path.basename(place).removesuffix(".py")
    spec = importlib.util.spec_from_file_location(name, place)
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    # Dataclasses and pickling look a module up by its name.
    sys.modules.setdefault(name, module)
    spec.loader.exec_module(module)
    return module


def _function(name: str) -> Any:
    place, _, attribute = name.rpartition(":")
    sys.argv = [place]
    try:
        function = reduce(getattr, attribute.split("."), _module(place))
    except BaseException as error:
        raise NoAnswer("crashed", describe(error)) from None
    if not callable(function):
        raise NoAnswer("crashed", f"{attribute} is not callable")
    return function


def main(name: str, seconds: str, task: str) -> None:
    with ExitStack() as stack:
        serve(lambda: stack.enter_context(forked(_function(name), float(seconds), task)))
