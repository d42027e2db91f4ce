"""A random ontology with the same entailments, in forms that HermiT gets right."""

import re

# HermiT has " x" among the names, and does not nest these datatypes as XML Schema does. So the n-th of them
# becomes the strings of at least 5 + n letters, and a literal becomes as long as its narrowest datatype asks.
_STRING_TYPES = "rdf:PlainLiteral xsd:string xsd:normalizedString xsd:token xsd:NMTOKEN xsd:Name xsd:NCName"
_SPELLINGS = [
    ['"x"@en', '"x@en"^^rdf:PlainLiteral'],
    [],
    ['" x"'],
    ['"x y"'],
    ['"1"'],
    ['"x:y"'],
    ['"x"', '"x"^^xsd:token', '"x@"^^rdf:PlainLiteral'],
]
_BY_LENGTH = {
    name: f'DatatypeRestriction(xsd:string xsd:minLength "{length}"^^xsd:integer)'
    for length, name in enumerate(_STRING_TYPES.split(), 5)
} | {literal: f'"{"x" * length}"' for length, literals in enumerate(_SPELLINGS, 5) for literal in literals}
_WORD = r'"[^"]*"(?:@\w+|\^\^[\w:]+)?|[\w:]+'


def restated(axioms: list[str]) -> list[str]:
    found = []
    for number, original in enumerate(axioms):
        axiom = re.sub(_WORD, lambda word: _BY_LENGTH.get(word[0], word[0]), original)
        if key := re.fullmatch(r"HasKey\((.*)( \([^()]*\) \([^()]*\))\)", axiom):
            # It overlooks members of a key's class unless that is a name.
            found += [f"SubClassOf({key[1]} :Key{number})", f"HasKey(:Key{number}{key[2]})"]
        elif denial := re.fullmatch(r"NegativeDataPropertyAssertion\((\S+) (\S+) (.*)\)", axiom):
            # Here it compares literals by their spelling.
            found.append(f"ClassAssertion(ObjectComplementOf(DataHasValue({denial[1]} {denial[3]})) {denial[2]})")
        else:
            found.append(axiom)
    return found
