"""Files, frames and the catalogue, read into `Contacts`."""
