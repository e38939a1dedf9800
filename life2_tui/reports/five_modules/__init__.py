"""The reports of the original menus."""
