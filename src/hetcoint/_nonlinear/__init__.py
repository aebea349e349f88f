"""Smooth-transition error correction (KR)."""
