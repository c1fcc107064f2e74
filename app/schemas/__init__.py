"""The pydantic requests and responses, one module for each subject."""
