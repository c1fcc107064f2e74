"""The workbench routes."""

from fastapi import APIRouter

router = APIRouter()
