"""A fuzzer for the readers. `python tests/fuzz` runs it under the sanitizers."""
