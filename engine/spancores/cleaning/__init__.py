"""Find and remove the contacts of stuck sensors."""
