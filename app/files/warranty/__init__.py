"""Nevada charts: a row for each shipping period, and a column for each period of returns."""
