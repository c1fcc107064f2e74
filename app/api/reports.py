"""The reports routes."""

from fastapi import APIRouter

router = APIRouter()
