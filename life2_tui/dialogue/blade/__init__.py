"""The design spectrum of a blade, and the loads of its fatigue test."""
