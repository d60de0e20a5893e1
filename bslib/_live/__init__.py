"""Python in the page: a layer on the built site, in which a reader can break a step.

`build` adds it. `session` and `trial` run inside Pyodide, and `static` is served.
"""
