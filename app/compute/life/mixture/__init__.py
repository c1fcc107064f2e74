"""Two populations, or a defective fraction among units that never fail."""
