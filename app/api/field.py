"""The routes under /v1/field."""

from app.serving.route import subject_router

router = subject_router("field")
