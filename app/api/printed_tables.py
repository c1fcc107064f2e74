"""The routes that serve the standards' printed tables and their errata."""

from app.api.route import subject_router

router = subject_router("tables")
