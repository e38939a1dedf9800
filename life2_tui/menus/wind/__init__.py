"""Main Menu 1: the wind distribution."""
