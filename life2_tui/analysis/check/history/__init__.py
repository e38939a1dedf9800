"""The operating history of an analysis: its records, their damage, and the years left."""
