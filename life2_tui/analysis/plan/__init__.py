"""The second stage: the files, materials and records that the keys name. Nothing is counted."""
