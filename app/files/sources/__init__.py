"""Bytes to a grid of cells: text files and workbooks."""
