"""The routes under /v1/life."""

from app.serving.route import subject_router

router = subject_router("life")
