"""The verifier of certificates. docs/certificates.md gives the format and the argument.

It takes the user's problem and the certificate, and nothing from the solver. Lengths and bounds are
Python's exact numbers; wherever numpy adds integers, `whole_type` has first ruled out overflow.

form.py reads the file, bounds.py turns capacities into a bound, and capacities.py shows that no
sheet holds more than its capacity, if need be by the search in closure.py or middle.py, whose
halves are light_blocks.py and frames.py. Both searches use the tables that hints.py has tables.py
build. material.py takes the sizes from the problem, purchases.py goes through the mixes of stock,
and searches.py and shelves.py redo trees.
"""
