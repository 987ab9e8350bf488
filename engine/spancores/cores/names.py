"""The names of the decomposition methods, apart from their code so that listing them is instant."""

METHODS = ("sweep", "naive", "bottom-up", "filter", "top-down")
MAXIMAL_ONLY = ("filter", "top-down")
