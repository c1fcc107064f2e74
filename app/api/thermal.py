"""The routes under /v1/thermal."""

from app.api.route import subject_router

router = subject_router("thermal")
