"""Where a request runs, and the limits of time and memory that hold there."""
