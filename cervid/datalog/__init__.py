"""The rule language: parse, check, stratify, plan. Knows nothing of OWL."""
