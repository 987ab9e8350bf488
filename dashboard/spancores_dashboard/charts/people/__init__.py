"""The charts that show who was with whom."""
