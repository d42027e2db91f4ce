"""Reads RDF: each syntax fills a graph in C++, which is then mapped to OWL 2."""

from cervid.owl.rdf.jsonld import read_jsonld
from cervid.owl.rdf.rdflib_graph import read_graph
from cervid.owl.rdf.rdfxml import read_rdfxml
from cervid.owl.rdf.turtle import read_turtle

__all__ = ["read_graph", "read_jsonld", "read_rdfxml", "read_turtle"]
