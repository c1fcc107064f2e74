"""/openapi.json, and /docs: Swagger UI, from files that are installed with the service."""

import re
from base64 import b64encode
from copy import deepcopy
from hashlib import sha256

from fastapi import APIRouter, Request
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import HTMLResponse, JSONResponse
from fastapi.staticfiles import StaticFiles

from app.serving.headers import POLICY_HEADER, page_policy

ASSETS = "swagger"

assets = StaticFiles(packages=[("fastapi_offline", "static")])
router = APIRouter(include_in_schema=False)


@router.get("/openapi.json")
def show_openapi(request: Request) -> JSONResponse:
    """FastAPI's own route would build the document on the event loop."""
    return JSONResponse(request.app.openapi())


@router.get("/docs.json")
def show_openapi_for_docs(request: Request) -> JSONResponse:
    """Swagger UI needs a relative server to work under a prefix, and shows a file's example only
    as text. Either change would mislead a client generator."""
    document = deepcopy(request.app.openapi())
    for operations in document["paths"].values():
        body = operations.get("post", {}).get("requestBody", {})
        if file := body.get("content", {}).get("application/octet-stream"):
            text = {"schema": {"type": "string"}, "examples": file["examples"]}
            body["content"] = {"text/plain": text, **body["content"]}
    return JSONResponse(document | {"servers": [{"url": "."}]})


@router.get("/docs")
async def show_docs() -> HTMLResponse:
    # Relative addresses keep the page working under a proxy's prefix.
    page = get_swagger_ui_html(
        title="Lifetest API",
        openapi_url="docs.json",
        swagger_js_url=f"{ASSETS}/swagger-ui-bundle.js",
        swagger_css_url=f"{ASSETS}/swagger-ui.css",
        swagger_favicon_url=f"{ASSETS}/favicon.png",
        swagger_ui_parameters={"validatorUrl": None},
    )
    inline_scripts = re.findall(rb"<script>(.*?)</script>", page.body, re.DOTALL)
    digests = [b64encode(sha256(script).digest()).decode() for script in inline_scripts]
    policy = page_policy(*(f"'sha256-{digest}'" for digest in digests))
    page.raw_headers.append((POLICY_HEADER, policy.encode()))
    return page
