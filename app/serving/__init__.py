"""What every route shares: the server, jobs, parsing, limits, problems, keys, metrics and logs."""
