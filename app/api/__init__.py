"""HTTP: one router for each subject, and what all routes share."""
