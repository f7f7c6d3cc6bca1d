"""From settings to matrices: one file for each way to discretise."""
