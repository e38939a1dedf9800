"""Our own storage: current data sets, libraries, settings and checkpoints."""
