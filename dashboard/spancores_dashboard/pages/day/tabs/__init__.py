"""The tabs under the heatmap: one file for each of the user's questions."""
