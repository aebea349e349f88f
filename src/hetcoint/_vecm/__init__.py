"""The VECM of a given rank, restricted or not: its estimates, and how sure they are."""
