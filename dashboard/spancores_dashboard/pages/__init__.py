"""The pages: each a layout, and functions from a scene to what it shows."""
