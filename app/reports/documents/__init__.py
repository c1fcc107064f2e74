"""The report of each analysis, as data. `app.reports.output` sets it."""
