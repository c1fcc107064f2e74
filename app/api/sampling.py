"""The routes under /v1/sampling."""

from app.api.route import subject_router

router = subject_router("sampling")
