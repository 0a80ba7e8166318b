"""The versioned HTTP API, for other programs."""
