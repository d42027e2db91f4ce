"""The default engine: C++ generated from the rules."""
