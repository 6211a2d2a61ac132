"""The physics: each model states its factors and leaves the sums to `integration`."""
