"""The series of a load file: read, converted, cut and combined."""
