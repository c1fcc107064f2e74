"""The graphs of each analysis, as data. `app.reports.output` draws them."""
