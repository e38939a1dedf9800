"""Long work in the background: progress, cancelling, checkpoints and campaigns."""
