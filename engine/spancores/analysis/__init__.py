"""Measurements on a decomposition, each as a Polars frame."""
