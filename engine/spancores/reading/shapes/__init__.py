"""Other shapes of data, each one step away from a time and two people in a row."""
