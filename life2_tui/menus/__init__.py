"""The flows: one package for each Main Menu entry, and `common` for what they share."""
