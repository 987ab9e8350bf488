"""Fit a figure to a size that cannot grow, so that no text covers another or leaves the sheet.

A chart places its panels in shares of the plot, and cannot know how many pixels those will be.
Here the size is known, so every chart is mended alike, in its plain data and layout.
"""
