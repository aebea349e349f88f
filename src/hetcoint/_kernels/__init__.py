"""Compiled code. Every array holds groups of eight draws, with the draw as its last axis."""
