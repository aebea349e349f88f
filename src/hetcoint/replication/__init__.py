"""What the workflow's scripts call: sources, simulations, the scorecard and the exhibits. Not a public API."""
