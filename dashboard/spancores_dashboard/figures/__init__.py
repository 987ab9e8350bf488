"""Pure functions from frames to Plotly figures, shared by the pages, exports and the report."""
