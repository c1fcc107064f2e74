"""The routes under /v1/files."""

from app.api.route import subject_router

router = subject_router("files")
