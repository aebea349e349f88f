"""From what the user passed to dated, checked series."""
