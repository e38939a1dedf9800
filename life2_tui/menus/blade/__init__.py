"""Main Menu 7: a blade's design spectrum, and the loads of its fatigue test."""
