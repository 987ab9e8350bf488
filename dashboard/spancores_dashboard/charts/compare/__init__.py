"""The charts that set days, data sets and window lengths side by side."""
