"""Main Menu 8: the workspace and its settings."""
