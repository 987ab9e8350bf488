"""Everything a person sees: the dashboard, its figures and the command line."""
