"""One module for each job of the public API. The names are published by `fbc` itself."""
