"""Reading files. `formats` knows no economics, and `publishers` has one module a publisher.

The modules beside them are the public entry points. What turns files into a model's inputs lives
with that model, in its `files`.
"""
