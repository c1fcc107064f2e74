"""The routes under /v1/tables."""

from app.api.route import subject_router

router = subject_router("tables")
