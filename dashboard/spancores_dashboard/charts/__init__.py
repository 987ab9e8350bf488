"""A chart is one file: its numbers, its words, and a pure function that draws them as a figure."""
