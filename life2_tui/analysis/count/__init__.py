"""The slow stage: every file is read and counted once, and only its sums are kept."""
