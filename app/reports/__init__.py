"""Results to plots and documents."""
