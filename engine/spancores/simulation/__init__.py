"""A simulated school: its timetable, who gathers with whom, and what the badges report."""

from spancores.simulation.school import School, simulate_school

__all__ = ["School", "simulate_school"]
