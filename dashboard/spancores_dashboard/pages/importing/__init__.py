"""The import page, with the parts that only it uses."""
