"""Refusals. Each has the `code` of its problem document and names the fields at fault."""

from typing import ClassVar, Self


class LifetestError(Exception):
    """A request that cannot be answered. The message gives the cause and what to do.

    `pointers` are JSON pointers into the request, such as `/sample/failures/3`. `advice` ends
    the message, and is kept apart where it does not suit every route.
    """

    code: ClassVar[str]

    def __init__(self, cause: str, *pointers: str, advice: str = "") -> None:
        self.message = f"{cause} {advice}" if advice else cause
        super().__init__(self.message, *pointers)
        self.pointers, self._cause = pointers, cause

    def __str__(self) -> str:
        return self.message

    def under(self, prefix: str) -> Self:
        """The same refusal, for a part that sits at `prefix` in a larger request."""
        return type(self)(self.message, *(prefix + pointer for pointer in self.pointers))

    def advising(self, advice: str) -> Self:
        """The same cause, with this advice in place of its own."""
        return type(self)(self._cause, *self.pointers, advice=advice)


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
