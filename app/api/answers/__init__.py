"""Requests to answers: each module hands a request to `compute` and shapes its result."""
