"""The ways in which a call ends without a result."""


class InputError(ValueError):
    """The input cannot be used. The message names the file, the place and the cause."""


class TimeLimitError(TimeoutError):
    """The time limit passed before there was any valid answer to return."""


class CertificateError(ValueError):
    """A certificate does not prove its claims, or is not about the given input."""
