"""The regression behind a VECM: its sample, its columns, its likelihoods and its lag order."""
