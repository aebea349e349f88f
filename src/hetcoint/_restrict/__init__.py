"""Tests of restrictions on alpha and beta."""
