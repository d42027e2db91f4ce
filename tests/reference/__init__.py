"""Slow, obvious implementations and random inputs, which share no code with the package."""
