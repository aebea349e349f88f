"""Estimates of alpha and beta, and tests of restrictions on them."""
