"""Bytes to tables, and tables to bytes. Nothing here knows what a column means."""
