"""An analysis: one file that holds a whole fatigue check, from load files to verdicts."""
