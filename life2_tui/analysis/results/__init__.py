"""The last stage: the sums with their weights, as lives, equivalent loads and verdicts."""
