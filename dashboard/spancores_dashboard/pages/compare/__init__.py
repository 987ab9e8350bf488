"""The compare page, and its table."""
