"""The charts that sum up the days shown."""
