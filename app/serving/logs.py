"""Logs as one JSON object on each line, with nothing in them that a customer sent."""

import logging
import traceback
from datetime import UTC, datetime
from typing import Any

import orjson

# Other libraries may quote their input, so of their records only the origin is logged.
QUOTABLE_LOGGERS = ("app.", "uvicorn.")


class JobFailedError(Exception):
    """Stands for an exception that was raised in a job process."""

    def __init__(self, full_traceback: str, outline: list[str]) -> None:
        super().__init__(full_traceback, outline)
        self.outline = outline

    def __str__(self) -> str:
        return str(self.args[0])


def outline_of(error: BaseException) -> list[str]:
    """A traceback's frames and the exception's type, without its message."""
    if isinstance(error, JobFailedError):
        return error.outline
    frames = traceback.extract_tb(error.__traceback__)
    places = [f"{frame.filename}:{frame.lineno} in {frame.name}" for frame in frames]
    return [*places, type(error).__name__]


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        quotable = record.name.startswith(QUOTABLE_LOGGERS)
        line = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage() if quotable else f"{record.pathname}:{record.lineno}",
            **getattr(record, "fields", {}),
        }
        if record.exc_info and record.exc_info[1]:
            line["traceback"] = outline_of(record.exc_info[1])
        return orjson.dumps(line, option=orjson.OPT_UTC_Z).decode()


def _is_not_upgrade_notice(record: logging.LogRecord) -> bool:
    """Java's client offers HTTP/2 with each request, and uvicorn would warn twice each time."""
    return not str(record.msg).startswith(("Unsupported upgrade", "No supported WebSocket"))


def log_config(level: str) -> dict[str, Any]:
    """For `logging.config.dictConfig`."""
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"json": {"()": JsonFormatter}},
        "handlers": {
            "stdout": {
                "class": "logging.StreamHandler",
                "stream": "ext://sys.stdout",
                "formatter": "json",
            }
        },
        "root": {"handlers": ["stdout"], "level": max(logging.WARNING, _number(level))},
        "loggers": {
            "app": {"level": _number(level)},
            "uvicorn.error": {"level": _number(level), "filters": [_is_not_upgrade_notice]},
        },
    }


def _number(level: str) -> int:
    return logging.getLevelNamesMapping()[level.upper()]
