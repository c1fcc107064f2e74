"""Settings, from LIFETEST_* environment variables."""

from functools import cache

from pydantic import PositiveInt
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="LIFETEST_", frozen=True)

    host: str = "127.0.0.1"
    port: int = 8000
    workers: int = 1

    max_lots: PositiveInt = 200_000
    max_values: PositiveInt = 5_000_000
    max_work: PositiveInt = 5_000_000
    """In a batch: the lots, times the lives and reliabilities asked for plus two."""


@cache
def current_settings() -> Settings:
    return Settings()
