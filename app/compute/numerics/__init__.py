"""Roots, quadrature, quantiles and the distributions of test statistics."""
