"""Life from measured wear: repeated readings of units, and destructive ageing tests."""
