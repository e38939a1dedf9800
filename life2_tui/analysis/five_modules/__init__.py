"""The calculations of the original menus, on the data sets of a workspace."""
