"""Tables and figures, built from the result files alone."""
