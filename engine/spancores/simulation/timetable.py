"""The school day."""

from spancores.periods import parse_periods

OPENING_HOURS = "Mon-Fri 08:30-17:30"
PERIODS = "Break 10:00-10:30, Lunch 12:00-14:00, Break 15:30-16:00"

TIMETABLE = parse_periods(
    "lesson 08:40-10:00, break 10:00-10:30, lesson 10:30-12:00, canteen 12:00-13:00, "
    "playground 13:00-14:00, lesson 14:00-15:30, break 15:30-16:00, lesson 16:00-17:00"
)
