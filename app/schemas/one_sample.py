"""How a route that analyses one sample gets it: by itself, or as a file's only lot."""

from pydantic import Field, ValidationInfo, field_validator

from app.schemas.common import RequestModel
from app.schemas.fits import Lot
from app.schemas.sample import Sample


class OneSample(RequestModel):
    lots: list[Lot] | None = None
    """In place of `sample`: a single lot, as /v1/files/life-data returns it."""
    sample: Sample | None = Field(None, validate_default=True)
    """Required unless `lots` is given."""

    @field_validator("sample")
    @classmethod
    def _given_once(cls, sample: Sample | None, info: ValidationInfo) -> Sample | None:
        if "lots" in info.data and bool(info.data["lots"]) == (sample is not None):
            raise ValueError("Give either sample, or lots with one lot")
        return sample
