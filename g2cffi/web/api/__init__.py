"""The routes under /api, which the first page used and programs may still call.

They run on the page's carrier and its calls. All that is here translates to and from the forms in
which they were released, so nothing new belongs here.
"""
