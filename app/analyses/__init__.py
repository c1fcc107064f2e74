"""From a request to its answer, one module for each subject. Nothing here knows of HTTP."""
