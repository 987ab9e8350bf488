"""Sentences that state results and settings, for the page, the exports and the report."""
