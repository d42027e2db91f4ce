"""The same assertions as rows and as axioms, with their direct types worked out apart from any engine."""

import pandas as pd

TERMINOLOGY = """
Declaration(DataProperty(:name))
EquivalentClasses(:Learner ObjectSomeValuesFrom(:takes :Course))
EquivalentClasses(:Seventh DataHasValue(:id "7"^^xsd:integer))
EquivalentClasses(:Greeter DataHasValue(:name "héllo"@en))
EquivalentClasses(:Logician ObjectHasValue(:takes :logic))
SubClassOf(:Seventh :Student)
HasKey(:Student () (:id))
"""
COLUMNS = ["subject", "predicate", "object", "datatype", "language"]
ROWS = [
    (":ann", "type", ":Student", None, None),
    ("http://example.org/anna", "rdf:type", ":Student", None, None),
    (":ann", ":id", "012", "xsd:int", None),
    (":anna", ":id", "12.0", "xsd:decimal", None),
    (":anna", ":takes", ":logic", None, None),
    (":bob", ":id", "+7", "xsd:byte", None),
    (":bob", ":name", "héllo", None, "EN"),
    (":cy", ":name", "héllo", None, None),
    (":cy", ":takes", "_:some", None, None),
    ("_:some", "a", ":Course", None, None),
    (":di", "type", ":Newcomer", None, None),
    (":di", ":name", "'); {x} \"--", None, None),
]
AXIOMS = r"""
ClassAssertion(:Student :ann) ClassAssertion(:Student :anna)
DataPropertyAssertion(:id :ann "012"^^xsd:int) DataPropertyAssertion(:id :anna "12.0"^^xsd:decimal)
ObjectPropertyAssertion(:takes :anna :logic)
DataPropertyAssertion(:id :bob "+7"^^xsd:byte) DataPropertyAssertion(:name :bob "héllo"@en)
DataPropertyAssertion(:name :cy "héllo") ObjectPropertyAssertion(:takes :cy _:some) ClassAssertion(:Course _:some)
ClassAssertion(:Newcomer :di) DataPropertyAssertion(:name :di "'); {x} \"--")
"""
_DIRECT = {
    "ann": "Student Logician",
    "anna": "Student Logician",
    "bob": "Seventh Greeter",
    "cy": "Learner",
    "di": "Newcomer",
    "logic": "Thing",
}
TYPES = {(individual, "type", name) for individual, names in _DIRECT.items() for name in names.split()}


def frame(rows=ROWS):
    return pd.DataFrame(rows, columns=COLUMNS)
