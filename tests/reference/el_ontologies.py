"""Small random ontologies over all of OWL 2 EL, as lists of axioms in functional syntax.

Any subset of one keeps the global restrictions of OWL 2 DL. A whole one also keeps the profile's
condition on ranges and chains, unless `beyond_el` is set.
"""

import random
import re

CLASSES = [f":{name}" for name in "ABCDEFG"]
INDIVIDUALS = [f":{name}" for name in "abcd"]
# A property is implied only by earlier ones, which keeps the chains regular and the first two simple.
ROLES = [f":{name}" for name in "rstuv"]
SIMPLE, COMPOSITE = ROLES[:2], ROLES[2:]
DATA_PROPERTIES = [":p", ":q", ":o"]
TOP, BOTTOM = "owl:topObjectProperty", "owl:bottomObjectProperty"
DECLARATIONS = [
    f"Declaration({kind}({name}))"
    for kind, names in (
        ("Class", CLASSES),
        ("NamedIndividual", INDIVIDUALS),
        ("ObjectProperty", ROLES),
        ("DataProperty", DATA_PROPERTIES),
    )
    for name in names
]


def _typed(text):
    return ['"{}"^^{}'.format(*word.split("^")) for word in text.split()]


# Datatypes that overlap, each with literals. Several of those have the same value.
FAMILIES = [
    (
        ["owl:real", "owl:rational", "xsd:decimal", "xsd:integer", "xsd:nonNegativeInteger"],
        _typed("1^xsd:integer +01^xsd:integer 1.0^xsd:decimal 2/2^owl:rational 1^xsd:byte -2^xsd:integer")
        + _typed("0.50^xsd:decimal 1/2^owl:rational 1/3^owl:rational"),
    ),
    (
        [
            "rdf:PlainLiteral",
            "xsd:string",
            "xsd:normalizedString",
            "xsd:token",
            "xsd:NMTOKEN",
            "xsd:Name",
            "xsd:NCName",
        ],
        [
            '"x"',
            '"x"@en',
            '"x y"',
            '" x"',
            '"1"',
            '"x:y"',
            *_typed("x^xsd:token x@^rdf:PlainLiteral x@en^rdf:PlainLiteral"),
        ],
    ),
    (
        ["xsd:dateTime", "xsd:dateTimeStamp"],
        _typed("2020-01-01T12:00:00Z^xsd:dateTime 2020-01-01T12:00:00.0+00:00^xsd:dateTimeStamp")
        + _typed("2020-01-01T13:00:00+01:00^xsd:dateTime 2020-01-01T12:00:00^xsd:dateTime"),
    ),
    (["xsd:hexBinary", "xsd:anyURI"], _typed("0a^xsd:hexBinary 0A^xsd:hexBinary 0b^xsd:hexBinary x^xsd:anyURI")),
    (["rdfs:Literal"], _typed("true^xsd:boolean 1^xsd:boolean false^xsd:boolean")),
    (["rdfs:Literal"], _typed("1^xsd:float 1.0E0^xsd:float 1^xsd:double 10e-1^xsd:double 0.1^xsd:float")),
]

# A form is a template, and each $word in it is drawn by the method of that name. Forms are grouped by
# theme. An ontology has a few themes, so that its axioms meet.
EXPRESSIONS = {
    "core": ["ObjectSomeValuesFrom($role $expression)"] * 2 + ["ObjectIntersectionOf($expression $expression)"] * 2,
    "self": ["ObjectHasSelf($simple)"] * 2,
    "ends": [f"ObjectSomeValuesFrom({TOP} $expression)"],
    "nominals": ["ObjectOneOf($individual)", "ObjectHasValue($role $individual)"],
    "keys": ["ObjectHasValue($role $individual)"],
    "data": ["DataSomeValuesFrom($data $range)", "DataHasValue($data $literal)"] * 3,
    "beyond": [
        "ObjectUnionOf($expression $expression)",
        "ObjectComplementOf($expression)",
        "ObjectAllValuesFrom($role $expression)",
        "ObjectAllValuesFrom($role ObjectComplementOf($name))",
        "ObjectOneOf($individuals)",
        "ObjectSomeValuesFrom(ObjectInverseOf($role) $expression)",
        "Object$bound($simple_count $expression)",
        "Data$bound($data_count $range)",
        "DataAllValuesFrom($data $range)",
    ],
}
AXIOMS = {
    "core": [
        *["SubClassOf($name $expression)", "SubClassOf($expression $name)"] * 3,
        *["EquivalentClasses($name $complex)"] * 3,
        "SubClassOf($expression $expression)",
        "SubObjectPropertyOf($ascending)",
        "ObjectPropertyDomain($role $expression)",
        "$rare",
    ],
    "chains": ["SubObjectPropertyOf($chain)"] * 3 + ["TransitiveObjectProperty($composite)"],
    "ranges": ["ObjectPropertyRange($role $expression)"] * 3 + ["SubObjectPropertyOf($ascending)"],
    "self": ["ReflexiveObjectProperty($role)", "SubClassOf($name ObjectHasSelf($simple))"],
    "ends": ["$end_axiom"] * 2,
    "nominals": [
        *["SubClassOf($name ObjectSomeValuesFrom($role ObjectIntersectionOf($name ObjectOneOf($individual))))"] * 3,
        "SubClassOf($name ObjectOneOf($individual))",
    ],
    "assertions": [
        *["ClassAssertion($expression $individual)", "ObjectPropertyAssertion($role $individual $individual)"] * 3,
        "$identity",
        "$anonymous",
    ],
    "keys": [
        *["$key", "ClassAssertion($name $individual)"] * 2,
        *["ObjectPropertyAssertion($role $individual $individual)"] * 3,
        *["DataPropertyAssertion($data $individual $literal)"] * 3,
    ],
    "data": [
        *["DataPropertyAssertion($data $individual $literal)", "SubDataPropertyOf($two_data)"] * 2,
        "DataPropertyDomain($data $expression)",
        "DataPropertyRange($data $range)",
        "FunctionalDataProperty($data)",
    ],
    "beyond": ["$foreign"],
}
FORMS = {
    "rare": [
        "DisjointClasses($name $complex)",
        "DisjointClasses($names $complex)",
        "EquivalentClasses($names $complex)",
        "EquivalentObjectProperties(:r :s)",
        "EquivalentDataProperties($two_data)",
        "SubClassOf($complex owl:Nothing)",
        "SubClassOf(owl:Thing $expression)",
    ],
    "identity": [
        "SameIndividual($individuals)",
        "DifferentIndividuals($individuals)",
        "NegativeObjectPropertyAssertion($role $individual $individual)",
        "NegativeDataPropertyAssertion($data $individual $literal)",
    ],
    "anonymous": [
        "ObjectPropertyAssertion($role :a _:x)",
        "ObjectPropertyAssertion($role _:y :b)",
        "ObjectPropertyAssertion(:r _:x _:z)",
        "ClassAssertion($expression _:x)",
        "ClassAssertion($expression _:y)",
        "DataPropertyAssertion($data _:z $literal)",
    ],
    "key": [
        "HasKey($key_class ($role) ())",
        "HasKey($key_class () ($data))",
        "HasKey($key_class ($role) ($data))",
        "HasKey($key_class () ($two_data))",
    ],
    "key_class": ["owl:Thing", "$name", "$expression"],
    "end_axiom": [
        f"SubObjectPropertyOf({TOP} :v)",
        f"SubObjectPropertyOf($simple {TOP})",
        f"SubObjectPropertyOf($role {BOTTOM})",
        f"SubObjectPropertyOf(ObjectPropertyChain($simple $simple) {BOTTOM})",
        f"SubObjectPropertyOf(ObjectPropertyChain($simple {TOP}) $composite)",
        f"SubObjectPropertyOf(ObjectPropertyChain({TOP} $simple) $composite)",
        f"SubClassOf($name ObjectSomeValuesFrom({BOTTOM} $name))",
        f"ObjectPropertyRange({TOP} $name)",
        "SubDataPropertyOf($data owl:bottomDataProperty)",
        "SubDataPropertyOf($data owl:topDataProperty)",
    ],
    "foreign": [
        "InverseObjectProperties(:r :s)",
        "SymmetricObjectProperty($simple)",
        "AsymmetricObjectProperty($simple)",
        "IrreflexiveObjectProperty($simple)",
        "FunctionalObjectProperty($simple)",
        "DisjointObjectProperties(:r :s)",
        "DisjointUnion(:G $names)",
        "SubClassOf(ObjectUnionOf($expression $expression) $name)",
        "SubClassOf($name ObjectComplementOf($expression))",
        "SubClassOf(owl:Thing ObjectAllValuesFrom($role $name))",
        "ObjectPropertyDomain(ObjectInverseOf($role) $name)",
        "ObjectPropertyAssertion(ObjectInverseOf($role) $individual $individual)",
    ],
    "bound": ["MinCardinality", "MaxCardinality", "ExactCardinality"],
    "simple_count": [f"{count} $simple" for count in (0, 1, 2)],
    "data_count": [f"{count} $data" for count in (0, 1, 2)],
    "plain_range": ["$datatype"] * 3
    + ["rdfs:Literal", "DataOneOf($literal)", "DataIntersectionOf($datatype $plain_range)"],
    "foreign_range": [
        "DataOneOf($literal $literal)",
        "DataUnionOf($datatype $plain_range)",
        "DataComplementOf($datatype)",
        'DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:integer)',
        *["xsd:boolean", "xsd:int", "xsd:float", "xsd:double"],
    ],
}


class Generator:
    """Draws axioms and expressions over one small signature. The seed also picks the themes."""

    def __init__(self, seed, beyond_el=False):
        self.random = chance = random.Random(seed)
        optional = [theme for theme in AXIOMS if theme not in ("core", "beyond")]
        self.themes = ["core", *chance.sample(optional, chance.choice([2, 3, 3, 4, 5, 8])), *["beyond"] * beyond_el]
        self._roles = chance.sample(ROLES, chance.randint(2, 4))
        self._individuals = INDIVIDUALS[: chance.randint(2, 4)]
        self._families = chance.choices(FAMILIES, [5, 3, 1, 1, 1, 1], k=chance.choice([1, 1, 2]))
        self._literals = [literal for _, literals in self._families for literal in chance.sample(literals, 3)]
        self._depth = 0

    def ontology(self):
        axioms = [self.axiom() for _ in range(self.random.randint(8, 22))]
        if any(":T" in axiom for axiom in axioms):
            axioms += ["Declaration(Datatype(:T))", self.fill("DatatypeDefinition(:T $plain_range)")]
        if "beyond" not in self.themes:
            axioms += _ranges_for_chains(axioms)
        return list(dict.fromkeys(axioms))

    def axiom(self):
        return self._one_of([form for theme in self.themes for form in AXIOMS[theme]])

    def expression(self):
        if self.random.random() < 0.3 + 0.3 * self._depth:
            return "owl:Thing" if self._depth and self.random.random() < 0.15 else self.name()
        return self.complex()

    def complex(self):
        self._depth += 1
        drawn = self._one_of([form for theme in self.themes for form in EXPRESSIONS.get(theme, ())])
        self._depth -= 1
        return drawn

    def fill(self, form):
        def draw(found):
            return self._one_of(FORMS[found[1]]) if found[1] in FORMS else getattr(self, found[1])()

        return re.sub(r"\$([a-z_]+)", draw, form)

    def name(self):
        return self.random.choice(CLASSES)

    def names(self):
        return " ".join(self.random.sample(CLASSES[:-1], 2))

    def individual(self):
        return self.random.choice(self._individuals)

    def individuals(self):
        return " ".join(self.random.sample(INDIVIDUALS, self.random.choice([2, 2, 3])))

    def role(self):
        return self.random.choice(self._roles)

    def simple(self):
        return self._preferably_used(SIMPLE)

    def composite(self):
        return self._preferably_used(COMPOSITE)

    def ascending(self):
        return " ".join(sorted(self.random.sample(self._roles, 2)))

    def chain(self):
        result = self.composite()
        members = [self._preferably_used(ROLES[: ROLES.index(result)]) for _ in range(self.random.choice([2, 2, 3]))]
        if self.random.random() < 0.4:
            members[self.random.choice([0, -1])] = result
        return f"ObjectPropertyChain({' '.join(members)}) {result}"

    def data(self):
        return self.random.choices(DATA_PROPERTIES, [3, 2, 1])[0]

    def two_data(self):
        return " ".join(self.random.sample(DATA_PROPERTIES, 2))

    def literal(self):
        return self.random.choice(self._literals)

    def datatype(self):
        return self.random.choice(self.random.choice(self._families)[0])

    def range(self):
        return self._one_of(["$plain_range"] * 5 + [":T"] + ["$foreign_range"] * 2 * ("beyond" in self.themes))

    def _one_of(self, forms):
        return self.fill(self.random.choice(forms))

    def _preferably_used(self, roles):
        return self.random.choice([role for role in roles if role in self._roles] or roles)


def _ranges_for_chains(axioms):
    """The last property of a chain gets the ranges of its result."""
    text = "\n".join(axioms)
    inclusions = re.findall(r"SubObjectPropertyOf\(([\w:]+) ([\w:]+)\)", text)
    inclusions += [(":r", ":s"), (":s", ":r")] * ("EquivalentObjectProperties" in text)
    lasts = re.findall(r"([\w:]+)\) ([\w:]+)\)$", "\n".join(a for a in axioms if "Chain" in a), re.MULTILINE)
    ranges, added = re.findall(r"ObjectPropertyRange\(([\w:]+) (.*)\)", text), []
    for role, described in ranges:  # grows as we go
        for lower, upper in inclusions + lasts:
            if upper == role and (lower, described) not in ranges:
                ranges.append((lower, described))
                added += [f"ObjectPropertyRange({lower} {described})"] * ((lower, upper) not in inclusions)
    return added


def random_axioms(seed: int, beyond_el: bool = False) -> list[str]:
    """Without the DECLARATIONS."""
    return Generator(seed, beyond_el).ontology()


def document(axioms: list[str]) -> str:
    return "\n".join(["Prefix(:=<http://example.org/>)", "Ontology(", *DECLARATIONS, *axioms, ")\n"])
