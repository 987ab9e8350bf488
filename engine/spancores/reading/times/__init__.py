"""What a time means."""
