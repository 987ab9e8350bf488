"""What the views of people share."""
