"""Tests of the null hypothesis of cointegration (J05)."""
