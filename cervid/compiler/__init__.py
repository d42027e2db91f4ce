"""Ontology -> normal form -> integer facts."""
