"""The pass over a record's rows: which of them count, and what they show together."""
