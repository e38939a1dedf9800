"""Main Menu 2: S-n and crack-growth materials."""
