"""The app, its routes and its guard, and the protocol that keeps a page in step with its URL."""
