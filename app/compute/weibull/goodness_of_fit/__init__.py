"""Kolmogorov and Anderson-Darling tests of one sample against the Weibull distribution."""
