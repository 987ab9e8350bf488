"""The actions and the model's limits, in words."""

ACTIONS = ("order", "span", "busiest", "random", "apart")

# The actions that aim a share of the edges at something, and at what.
TARGETS = {
    "order": "densest span-cores",
    "span": "longest span-cores",
    "busiest": "busiest people",
}

CAVEAT = (
    "This is a thought experiment and no forecast: the recorded days repeat, removed contact is "
    "not replaced, and nothing outside the record infects anyone."
)
