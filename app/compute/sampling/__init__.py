"""Lot acceptance by life test, for a Weibull life of known shape. See docs/sampling.md."""
