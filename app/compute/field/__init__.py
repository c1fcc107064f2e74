"""Field data: forecasts of returns, and repairable systems."""
