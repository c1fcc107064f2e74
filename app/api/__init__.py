"""HTTP: one router for each subject."""
