"""Each format of file as a grid: rows of cells, with no regard to what they mean."""
