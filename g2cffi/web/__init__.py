"""The page of `g2cffi serve`: a client of the public Python API."""
