"""Estimates of the path of the innovation variance matrix."""
