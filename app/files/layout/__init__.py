"""A grid of cells to a table whose columns have a meaning."""
