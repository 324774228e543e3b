"""What makes a function public: its full signature, its help, and messages that name keywords."""

from collections.abc import Callable, Mapping
from functools import cache, wraps
from inspect import Parameter, signature
from typing import Any, TypeVar, cast

from exactcone.api.option_table import COMMANDS, READING, Entry, ReadOptions, entries_in, entries_of
from exactcone.documents.docstrings import describe_parameters
from exactcone.documents.messages import for_python
from exactcone.exact.errors import CertificateError, InputError, TimeLimitError

F = TypeVar("F", bound=Callable[..., Any])


def public(command: str | None = None) -> Callable[[F], F]:
    """For a function of the interface, which has the options of a command: by default, its own."""

    def decorate(function: F) -> F:
        wrapped, entries = _naming_keywords(function), entries_of(command or function.__name__)
        _spell_out_options(wrapped, entries)
        _describe(wrapped, entries)
        return cast(F, wrapped)

    return decorate


def described_with(options: Any) -> Callable[[F], F]:
    """The signature and the help alone, for a class or a method that takes these ``**options``."""

    def decorate(subject: F) -> F:
        function = cast(Any, subject).__init__ if isinstance(subject, type) else subject
        entries = entries_in(options)
        _spell_out_options(function, entries)
        _describe(subject, {"metrics": entries_of("design")["metrics"], **READING, **entries})
        return subject

    return decorate


described = described_with(ReadOptions)


@cache
def spellings() -> dict[str, str]:
    """For each flag without its dashes, what Python writes in its place."""
    found = {}
    for key, entry in (each for entries in COMMANDS.values() for each in entries.items()):
        value = not entry.default if entry.type is bool else ""
        for flag in () if entry.positional else entry.flags_for(key):
            found[flag.lstrip("-")] = f"{entry.function}()" if entry.function else f"{key}={value}"
    return found


def _in_python(message: object) -> str:
    return for_python(message, spellings())


def _naming_keywords(function: Callable[..., Any]) -> Callable[..., Any]:
    """Word the function's errors, and the warnings of its result, for Python."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            result = function(*arguments, **keywords)
        except (InputError, CertificateError, TimeLimitError) as error:
            error.args = (_in_python(error),)
            raise
        return result._reworded(_in_python) if hasattr(result, "_reworded") else result

    return call


def _spell_out_options(function: Callable[..., Any], entries: Mapping[str, Entry]) -> None:
    """In the signature, put a keyword for each option in place of ``**options``."""
    written = signature(function)
    *named, last = written.parameters.values()
    if last.kind is not Parameter.VAR_KEYWORD:
        return
    keywords = [
        Parameter(key, Parameter.KEYWORD_ONLY, default=entry.default, annotation=entry.annotation)
        for key, entry in entries.items()
        if entry.annotation is not None and key not in written.parameters
    ]
    vars(function)["__signature__"] = written.replace(parameters=[*named, *keywords])


def _describe(subject: Any, entries: Mapping[str, Entry]) -> None:
    describe_parameters(subject, {key: _description(entry) for key, entry in entries.items()})


def _description(entry: Entry) -> str:
    """An option's help, as the sentences of a docstring."""
    meaning = entry.meaning(quote='"')
    if entry.default is True:
        meaning = f"set it to False to {meaning}"
    sentences = [f"{meaning[0].upper()}{meaning[1:]}."]
    if not all(entry.choices.values()):
        sentences.append("One of {}.".format(", ".join(f'"{each}"' for each in entry.choices)))
    return " ".join([*sentences, entry.python])
