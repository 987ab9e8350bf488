"""One HTML file with the whole analysis of a record."""
