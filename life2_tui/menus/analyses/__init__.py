"""Main Menu N and A: new analyses, the form of one, and the list of all."""
