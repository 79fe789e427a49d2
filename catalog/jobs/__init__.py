"""Work that no request should wait for: its queue, and how a worker runs it."""
