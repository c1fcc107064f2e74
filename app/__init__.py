"""Lifetest. Every module here is internal: the HTTP API and the command are the interface."""

__version__ = "0.2.0"
