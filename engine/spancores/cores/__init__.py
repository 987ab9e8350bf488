"""Span-core decomposition: the sweep, its queries and the methods of the paper."""
