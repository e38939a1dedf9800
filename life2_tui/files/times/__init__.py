"""The times of a file: finding their column, reading it, and putting the rows in order."""
