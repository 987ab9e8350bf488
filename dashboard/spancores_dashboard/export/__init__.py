"""Figures and numbers as files."""
