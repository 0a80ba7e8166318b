"""Checking results in Python alone. Nothing here imports from the engine."""
