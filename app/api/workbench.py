"""The workbench at /, and the files that it loads."""

from functools import cache
from pathlib import Path

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import JSONResponse

from app.texts import catalogue

FOLDER = Path(__file__).parents[1] / "workbench"
# Not from `mimetypes`: some systems call a script plain text, and browsers then refuse to run it.
MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
# Scripts of two releases must not meet in a browser's cache.
HEADERS = {"Cache-Control": "no-cache"}
# The page's own texts, and those that it shares with the reports.
TEXTS = ("workbench", "common.", "weibull.design.", "weibull.method.", "sampling.level.")

router = APIRouter(include_in_schema=False)


@cache
def _assets() -> dict[str, Path]:
    paths = (path for path in FOLDER.rglob("*") if path.suffix in MEDIA_TYPES)
    return {path.relative_to(FOLDER).as_posix(): path for path in paths}


@router.get("/")
def show_workbench() -> Response:
    return Response((FOLDER / "index.html").read_bytes(), media_type="text/html", headers=HEADERS)


@router.get("/workbench/texts.json")
def show_texts() -> Response:
    texts = {key: entry for key, entry in catalogue().items() if key.startswith(TEXTS)}
    return JSONResponse(texts, headers=HEADERS)


@router.get("/workbench/{name:path}")
def show_asset(name: str) -> Response:
    path = _assets().get(name)
    if path is None:
        raise HTTPException(404)
    return Response(path.read_bytes(), media_type=MEDIA_TYPES[path.suffix], headers=HEADERS)
