"""The files of the literature and of other solvers, one module for each format."""
