"""What the charts' drawings share. Pure functions, which know nothing of a view."""
