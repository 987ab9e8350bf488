"""What outlives a request: the cache of results, and work in the background."""
