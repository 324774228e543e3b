"""The ways in which a call ends without a result."""

from typing import Any


class InputError(ValueError):
    """The input cannot be used. The message names the file, the place and the cause.

    Example:
        >>> import exactcone
        >>> try:
        ...     exactcone.positions([[9, 5], [6, 7]], vary=25)
        ... except exactcone.InputError as error:
        ...     print(error)
        vary="25" would mean 2500%; write 25% or any
    """


class TimeLimitError(TimeoutError):
    """The time limit passed before there was any valid answer to return.

    Example:
        >>> import exactcone
        >>> points = [[t**power for power in range(1, 13)] for t in range(200)]
        >>> try:
        ...     exactcone.convert(exactcone.Polyhedron.from_points(points), time_limit=0.01)
        ... except exactcone.TimeLimitError:
        ...     print("no answer in time")
        no answer in time
    """


class CertificateError(ValueError):
    """A certificate does not prove its claims, or is not about the given input.

    Example:
        >>> import exactcone
        >>> certificate = exactcone.ranks([[1, 0], [0, 1]]).certificate
        >>> certificate["claims"]["rank"] = 1
        >>> try:
        ...     exactcone.check(certificate)
        ... except exactcone.CertificateError:
        ...     print("rejected")
        rejected
    """


class NoDesignError(ValueError):
    """The constraints leave no design, or under a wider restriction none was found.

    Attributes:
        result: ``Designs`` without a design. Its ``impossible`` names the metric that is lost, and
            its certificate proves that no selection will do.

    Example:
        >>> import exactcone
        >>> try:
        ...     exactcone.design([[1, 5], [4, 3], [2, 2]], forbid="x2")
        ... except exactcone.NoDesignError as error:
        ...     print(error.result.impossible[0].lost)
        x2
    """

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result
