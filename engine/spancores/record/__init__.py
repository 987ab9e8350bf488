"""What a record is: contacts, their graph in windows, and the time that they run on."""
