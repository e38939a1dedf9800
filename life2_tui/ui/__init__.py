"""The front ends: the Textual application and the plain, line-by-line prompt."""
