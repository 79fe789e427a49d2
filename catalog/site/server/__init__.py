"""What `serve` runs: a supervisor, its web processes, and the lanes in which their requests wait."""
