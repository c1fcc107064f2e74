"""Endpoints that take as much time and memory as a test tells them to."""

import os
import time
import warnings
from typing import Annotated

from fastapi import Query, Response

from app.api.light import LIGHT_RULES
from app.schemas.common import AnswerModel, QueryModel, RequestModel
from app.serving.route import RawFile, subject_router

router = subject_router("trial")
KEPT = []


class Orders(QueryModel):
    seconds: float = 0
    cpu_seconds: float = 0
    mebibytes: int = 0
    answer_mebibytes: int = 0
    keep: bool = False
    fail: bool = False


class Claim(RequestModel):
    light: bool
    text: str = ""


class Done(AnswerModel):
    process: int
    worker: int
    size: int


@router.post("/job")
def work(file: RawFile, options: Annotated[Orders, Query()]) -> Response:
    ballast = b"x" * (options.mebibytes * 2**20)
    time.sleep(options.seconds)
    busy_until = time.process_time() + options.cpu_seconds
    while time.process_time() < busy_until:
        pass
    if options.keep:
        KEPT.append(ballast)
    if options.fail:
        warnings.warn(file.decode(), stacklevel=1)
        raise ValueError(file.decode())
    if options.answer_mebibytes:
        return Response(bytes(range(256)) * 4096 * options.answer_mebibytes)
    done = Done(process=os.getpid(), worker=os.getppid(), size=len(file))
    return Response(done.model_dump_json(), media_type="application/json")


@router.post("/claim", operation_id="claim")
def work_as_claimed(request: Claim, options: Annotated[Orders, Query()]) -> Response:
    return work(request.text.encode(), options)


LIGHT_RULES["claim"] = lambda request: request.light
