"""A simulated school: its timetable, who gathers with whom, and what the badges report."""
