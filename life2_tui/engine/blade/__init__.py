"""The loads of a blade's fatigue test."""
