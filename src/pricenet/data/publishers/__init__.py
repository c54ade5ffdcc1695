"""One module a publisher, which knows its layouts and codes but no model."""
