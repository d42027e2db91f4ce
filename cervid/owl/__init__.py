"""The ontology as interned terms, with its readers and writers. Knows nothing of Datalog."""
