"""One folder for each kind, with no files read and no figures drawn.

In each, `design` computes the geometry, `checks` judges it, `wording` says what was found, and
`record` gives it all the names of the result.
"""
