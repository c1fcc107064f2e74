"""Settings, from LIFETEST_* environment variables. docs/limits.md explains each."""

import math
from functools import cache
from typing import Annotated, Literal

from pydantic import Field, NonNegativeInt, PositiveInt, SecretStr, ValidationInfo, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

MIB = 2**20

Seconds = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="LIFETEST_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    workers: PositiveInt | None = None
    api_keys: Annotated[tuple[SecretStr, ...], NoDecode] = ()
    require_api_keys: bool = False
    log_level: Literal["info", "warning", "error"] = "info"

    max_body_bytes: PositiveInt = 128 * MIB
    max_depth: int = Field(16, ge=1, le=100)
    max_values: PositiveInt = 6_000_000
    max_objects: PositiveInt = 1_200_000
    max_lots: PositiveInt = 200_000
    max_work: PositiveInt = 5_000_000
    """In a batch: the lots, times the lives and reliabilities asked for plus two."""

    job_processes: PositiveInt = 2
    max_queue: NonNegativeInt = 64
    memory_budget_mib: PositiveInt | None = None
    job_timeout_seconds: Seconds = 120
    queue_timeout_seconds: Seconds = 60
    transfer_timeout_seconds: Seconds = 30

    @field_validator("api_keys", mode="before")
    @classmethod
    def _split_keys(cls, text: object) -> object:
        if not isinstance(text, str):
            return text
        keys = [key.strip() for key in text.split(",") if key.strip()]
        if not keys or not all(key.isascii() and key.isprintable() for key in keys):
            raise ValueError("give keys of printable ASCII, separated by commas")
        return keys

    @field_validator("require_api_keys")
    @classmethod
    def _check_keys(cls, required: bool, info: ValidationInfo) -> bool:
        if required and info.data.get("api_keys") == ():
            raise ValueError("keys are required, but LIFETEST_API_KEYS is empty or not set")
        return required

    @field_validator("log_level", mode="before")
    @classmethod
    def _ignore_case(cls, level: str) -> str:
        return level.lower()

    def stop_timeout_seconds(self) -> int:
        """How long a stop waits: enough for a request to wait, run and be written."""
        stages = self.queue_timeout_seconds, self.job_timeout_seconds, self.transfer_timeout_seconds
        return math.ceil(sum(stages))


@cache
def current_settings() -> Settings:
    return Settings()
