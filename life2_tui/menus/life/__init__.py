"""Main Menu 5: fatigue lives, crack growth, comparisons and studies."""
