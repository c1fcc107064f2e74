"""The routes under /v1/accelerated."""

from app.api.route import subject_router

router = subject_router("accelerated")
