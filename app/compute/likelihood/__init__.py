"""The one censored likelihood: its families, its maximum, and bounds and tests from it."""
