"""Solving many instances in worker processes, with results that survive failures."""
