"""What takes further runs or counts: solving, varying, comparing, load roses and moments."""
