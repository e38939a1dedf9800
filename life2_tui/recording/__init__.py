"""Session files: the journal that writes them, replay, and watching one step by step."""
