"""From a problem to the C library and back: materials, scaling, and the calls themselves."""
