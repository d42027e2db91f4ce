"""Reads the Manchester syntax: documents here, and single axioms through `cervid.owl.fragments`."""

from cervid.owl.manchester.document import read_manchester

__all__ = ["read_manchester"]
