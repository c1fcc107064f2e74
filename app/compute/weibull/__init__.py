"""Weibull estimation: F(x) = 1 − exp(−((x − location)/scale)^shape)."""
