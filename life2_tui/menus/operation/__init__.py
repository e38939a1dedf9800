"""Main Menu 4: the operational parameters."""
