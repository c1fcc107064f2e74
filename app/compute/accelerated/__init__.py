"""Accelerated life tests: log life is linear in transformed stresses, with one common spread."""
