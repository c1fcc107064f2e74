"""Settings, from LIFETEST_* environment variables."""

from functools import cache

from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="LIFETEST_", frozen=True)

    host: str = "127.0.0.1"
    port: int = 8000
    workers: int = 1


@cache
def current_settings() -> Settings:
    return Settings()
