"""The routes under /v1/weibull."""

from app.api.route import subject_router

router = subject_router("weibull")
