"""A single fit's refusal, for a route that takes no known shape."""

from app.compute.errors import LifetestError


def readvised(error: LifetestError, advice: str) -> LifetestError:
    """The same cause, with advice that this route can follow."""
    cause = error.message
    for own in (" Give known_shape.", " Use distribution exponential."):
        cause = cause.removesuffix(own)
    return type(error)(f"{cause} {advice}", *error.pointers)
