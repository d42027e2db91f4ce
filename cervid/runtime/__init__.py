"""The engines, behind one interface. Knows nothing of OWL."""
