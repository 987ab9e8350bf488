"""Data sets that are kept: the catalogue, its downloads, and the user's imports."""
