"""Where a certificate says it came from."""

from typing import Any

from exactcone.checker import reading as read


def check_about(about: Any, version: int) -> None:
    """Only the shape is checked: none of it is a claim."""
    producer, source, ignored, dropped = read.fields(
        about, "producer", "input", "ignored", "dropped"
    )
    read.texts([producer, *read.items(ignored)])
    read.count(dropped)
    if source is not None:
        name, digest, options = read.fields(source, "name", "sha256", "options")
        read.texts([name, digest])
        read.require(isinstance(options, dict), "expected an object of options")
        for value in options.values():
            read.texts(value if isinstance(value, list) else [value])
