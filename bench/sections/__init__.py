"""Each module here is one section of `make bench`.

Its docstring's first line is the section's title, and its `run(bench: Bench) -> None` prints the
figures. Sections run in the order of their names.
"""

# These take minutes, and run only when they are named.
ON_REQUEST = {"mux_accuracy", "readers"}
