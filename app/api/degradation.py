"""The routes under /v1/degradation."""

from app.serving.route import subject_router

router = subject_router("degradation")
