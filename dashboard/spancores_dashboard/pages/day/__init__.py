"""The day page, with the parts that only it uses."""
