"""The rules of cleaning, apart from their code so that listing them is instant."""

# Each rule, and the span-cores that it acts on when they are longer than the threshold.
RULES = {"maximal": "a maximal span-core", "all": "any span-core"}
