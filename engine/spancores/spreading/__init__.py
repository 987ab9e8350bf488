"""What the contacts mean for an outbreak, and what removing some of them would change."""
