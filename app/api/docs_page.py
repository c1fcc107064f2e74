"""/docs: Swagger UI, from files that are shipped with the service."""

import re
from base64 import b64encode
from hashlib import sha256

from fastapi import APIRouter
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import HTMLResponse

from app.api.headers import POLICY_HEADER, page_policy

ASSETS = "static-offline-docs"

router = APIRouter()


@router.get("/docs", include_in_schema=False)
async def show_docs() -> HTMLResponse:
    # Relative addresses keep the page working under a proxy's prefix.
    page = get_swagger_ui_html(
        title="Lifetest API",
        openapi_url="openapi.json",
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
