"""Refusals. Each has the `code` of its problem document and names the fields at fault."""

from typing import ClassVar, Self


class LifetestError(Exception):
    """A request that cannot be answered. The message gives the cause and what to do.

    `pointers` are JSON pointers into the request, such as `/sample/failures/3`.
    """

    code: ClassVar[str]

    def __init__(self, message: str, *pointers: str) -> None:
        super().__init__(message, *pointers)
        self.message = message
        self.pointers = pointers

    def __str__(self) -> str:
        return self.message

    def under(self, prefix: str) -> Self:
        """The same refusal, for a part that sits at `prefix` in a larger request."""
        return type(self)(self.message, *(prefix + pointer for pointer in self.pointers))


class InvalidDataError(LifetestError):
    code = "invalid_data"


class NoEstimateError(LifetestError):
    code = "no_estimate"


class NoPlanError(LifetestError):
    code = "no_plan"


class UnsupportedCombinationError(LifetestError):
    code = "unsupported_combination"


class UnreadableFileError(LifetestError):
    code = "unreadable_file"


class AmbiguousFileError(LifetestError):
    code = "ambiguous_file"


class NotFoundError(LifetestError):
    code = "not_found"


class TooLargeError(LifetestError):
    code = "too_large"
