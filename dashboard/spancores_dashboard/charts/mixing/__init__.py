"""The charts that show how people of different classes, genders or other attributes mixed."""
