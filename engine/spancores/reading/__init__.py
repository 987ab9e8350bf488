"""From a table of text cells to `Contacts`."""
