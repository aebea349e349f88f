"""Tests of the cointegration rank."""
