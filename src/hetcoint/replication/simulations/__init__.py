"""The papers' Monte Carlo experiments, and ours."""
