"""Who was together: maximal groups and meetings, from the sweep's rows."""
