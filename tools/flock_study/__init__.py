"""The study of flocks as guides, rerun with simulated visitors. `make flock-study` runs it."""
