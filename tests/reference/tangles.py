"""Random ontologies of a few axioms over so few names that much follows from them, often in several ways."""

import os
import random

ONTOLOGIES = int(os.environ.get("CERVID_TEST_ONTOLOGIES", "0"))

# A word in capitals is replaced by one of its forms. Each ontology has the core, and up to two of the other themes.
_CORE = {
    "NAME": [":A", ":B", ":C", ":D"],
    "ROLE": [":r", ":s"],
    "CLASS": ["NAME"] * 9 + ["ObjectSomeValuesFrom(ROLE CLASS)"] * 3 + ["ObjectIntersectionOf(CLASS CLASS)"] * 2,
    "AXIOM": ["SubClassOf(NAME CLASS)"] * 3 + ["SubClassOf(CLASS NAME)"] * 2 + ["EquivalentClasses(NAME CLASS)"],
}
THEMES = {
    "bottom": {
        "CLASS": ["owl:Thing", "owl:Nothing"],
        "AXIOM": [
            "DisjointClasses(NAME CLASS)",
            "DisjointClasses(NAME NAME CLASS)",
            "EquivalentClasses(NAME NAME CLASS)",
        ],
    },
    "chains": {
        "ROLE": [":t"],
        "AXIOM": [
            *["SubClassOf(NAME ObjectSomeValuesFrom(ROLE NAME))"] * 3,
            "SubObjectPropertyOf(ROLE ROLE)",
            "SubObjectPropertyOf(ObjectPropertyChain(ROLE ROLE) ROLE)",
            "SubObjectPropertyOf(ObjectPropertyChain(ROLE ROLE ROLE) ROLE)",
            "EquivalentObjectProperties(ROLE ROLE)",
            "TransitiveObjectProperty(ROLE)",
            "ReflexiveObjectProperty(ROLE)",
        ],
    },
    "ranges": {
        "AXIOM": [
            *["ObjectPropertyRange(ROLE CLASS)"] * 2,
            "ObjectPropertyDomain(ROLE CLASS)",
            "SubObjectPropertyOf(ROLE ROLE)",
            "SubClassOf(NAME ObjectSomeValuesFrom(ROLE CLASS))",
        ],
    },
    "self": {
        "CLASS": ["ObjectHasSelf(ROLE)"] * 4,
        "AXIOM": ["ReflexiveObjectProperty(ROLE)", "IrreflexiveObjectProperty(ROLE)", "SubObjectPropertyOf(ROLE ROLE)"],
    },
    "individuals": {
        "THING": [":a", ":b", ":c"],
        "CLASS": ["ObjectOneOf(THING)", "ObjectHasValue(ROLE THING)"] * 2,
        "AXIOM": [
            *["ClassAssertion(CLASS THING)", "ObjectPropertyAssertion(ROLE THING THING)"] * 2,
            "SameIndividual(THING THING)",
            "DifferentIndividuals(THING THING)",
            "NegativeObjectPropertyAssertion(ROLE THING THING)",
        ],
    },
    "nominals": {
        "THING": [":a", "_:x"],
        "CLASS": ["ObjectOneOf(:a)", "ObjectSomeValuesFrom(ROLE ObjectIntersectionOf(NAME ObjectOneOf(:a)))"] * 4,
        "AXIOM": ["ClassAssertion(CLASS THING)", "ObjectPropertyAssertion(ROLE THING THING)"],
    },
    "top": {
        "ROLE": [":r", "owl:topObjectProperty", "owl:topObjectProperty", "owl:bottomObjectProperty"],
        "AXIOM": ["SubObjectPropertyOf(ROLE ROLE)"],
    },
    "data": {
        "FIELD": [":p", ":q"],
        "VALUE": ['"1"^^xsd:integer', '"1.0"^^xsd:decimal', '"-2"^^xsd:integer', '"x"', '"x"@en'],
        "RANGE": [
            *["xsd:integer", "xsd:decimal", "xsd:nonNegativeInteger", "xsd:string", "rdfs:Literal", ":T"],
            *["DataOneOf(VALUE)", "DataIntersectionOf(RANGE RANGE)"],
        ],
        "CLASS": ["DataSomeValuesFrom(FIELD RANGE)", "DataHasValue(FIELD VALUE)"] * 6,
        "AXIOM": [
            "SubDataPropertyOf(FIELD FIELD)",
            "EquivalentDataProperties(FIELD FIELD)",
            "DataPropertyDomain(FIELD CLASS)",
            "DataPropertyRange(FIELD RANGE)",
            "FunctionalDataProperty(FIELD)",
            "DatatypeDefinition(:T xsd:integer)",
            "DataPropertyAssertion(FIELD :a VALUE)",
            "NegativeDataPropertyAssertion(FIELD :a VALUE)",
        ],
    },
    "keys": {
        "THING": [":a", ":b"],
        "AXIOM": [
            *["HasKey(CLASS (ROLE) ())", "HasKey(owl:Thing () (:p))", "HasKey(owl:Thing (ROLE) (:p))"],
            *["ObjectPropertyAssertion(ROLE THING :a)", 'DataPropertyAssertion(:p THING "x")'] * 3,
            *["ClassAssertion(NAME THING)", "SameIndividual(:a :b)"],
        ],
    },
    "beyond": {
        "THING": [":a", ":b"],
        "CLASS": [
            *["ObjectUnionOf(CLASS CLASS)", "ObjectComplementOf(CLASS)", "ObjectOneOf(:a :b)"],
            *["ObjectAllValuesFrom(ROLE NAME)", "ObjectAllValuesFrom(ROLE ObjectComplementOf(NAME))"],
            *["ObjectMinCardinality(COUNT ROLE NAME)", "ObjectMaxCardinality(COUNT ROLE)"],
            *["ObjectExactCardinality(COUNT ROLE NAME)", "ObjectSomeValuesFrom(ObjectInverseOf(:r) NAME)"],
        ],
        "COUNT": ["0", "1", "2"],
        "AXIOM": [
            *["DisjointUnion(NAME NAME CLASS)", "SubClassOf(owl:Thing ObjectAllValuesFrom(ROLE NAME))"],
            *["InverseObjectProperties(ROLE ROLE)", "SymmetricObjectProperty(ROLE)", "AsymmetricObjectProperty(ROLE)"],
            *["ObjectPropertyAssertion(ROLE THING THING)", "ObjectPropertyDomain(ObjectInverseOf(:r) NAME)"],
        ],
    },
}


def tangle(seed, size, questions=25, themes=None):
    """The axioms, and more of the same kind to ask about."""
    rng, grammar = random.Random(seed), {word: list(forms) for word, forms in _CORE.items()}
    for theme in themes or [list(THEMES)[seed % len(THEMES)], rng.choice(list(THEMES))]:
        for word, forms in THEMES[theme].items():
            grammar.setdefault(word, []).extend(forms)

    def expanded(word):
        tokens = rng.choice(grammar[word]).replace("(", "(\0").replace(")", "\0)").replace(" ", "\0 \0").split("\0")
        return "".join(expanded(token) if token in grammar else token for token in tokens)

    return [expanded("AXIOM") for _ in range(size)], [expanded("AXIOM") for _ in range(questions)]
