"""The routes of the first released page, which programs may still call.

They take tables of text, and read them as a CSV file. Today's page does not use them, so nothing
new belongs here.
"""
