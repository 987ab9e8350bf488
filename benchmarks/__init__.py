"""Benchmarks of spancores. Run them with `python -m benchmarks`."""
