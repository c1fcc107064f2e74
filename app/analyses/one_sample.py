"""The sample of a request that may hold it as its only lot."""

from collections.abc import Iterator
from contextlib import contextmanager

from app.compute.errors import InvalidDataError, LifetestError
from app.schemas.one_sample import OneSample
from app.schemas.sample import Sample


@contextmanager
def the_sample(request: OneSample) -> Iterator[Sample]:
    """A refusal that points at /sample is made to point at where the sample was sent."""
    if request.sample is not None:
        yield request.sample
        return
    first, *others = request.lots or []
    if others:
        raise InvalidDataError(
            f"lots has {1 + len(others):,} lots, and this route analyses one sample. Send one lot "
            "at a time, or read the file with lot_column none to pool them. /v1/life/fit-batch "
            "and /v1/life/comparison take several.",
            "/lots",
        )
    try:
        yield first.sample
    except LifetestError as error:
        raise sent_as(request, error) from None


def sent_as(request: OneSample, error: LifetestError) -> LifetestError:
    prefix = "/lots/0" if request.lots else ""
    pointers = (prefix * one.startswith("/sample") + one for one in error.pointers)
    return type(error)(error.message, *pointers)
