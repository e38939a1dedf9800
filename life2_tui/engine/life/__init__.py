"""The stress states, the operation, and the life that they give by Miner's rule."""
