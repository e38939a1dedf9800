"""The growth of a crack."""
