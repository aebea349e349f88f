"""The one bootstrap: innovations, then a recursion, then a statistic."""
