"""Logs of repairs: a row for each event of each system."""
