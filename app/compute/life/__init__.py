"""Life data beyond one Weibull distribution."""
