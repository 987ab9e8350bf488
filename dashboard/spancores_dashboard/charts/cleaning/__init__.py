"""The charts that show what cleaning finds and removes."""
