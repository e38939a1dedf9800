"""Questions and steps that more than one Main Menu entry uses."""
