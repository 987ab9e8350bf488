"""Null models: single reshuffles, and ensembles of them."""
