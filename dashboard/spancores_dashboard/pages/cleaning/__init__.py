"""The cleaning page, and its tables of what is flagged."""
