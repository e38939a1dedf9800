"""Main Menu 3: the three stress states, typed, calculated or counted."""
