"""Checks on the residuals of the unrestricted VAR."""
