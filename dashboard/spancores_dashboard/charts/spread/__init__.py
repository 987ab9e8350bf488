"""The charts of simulated outbreaks."""
