"""The built-in datatypes of OWL 2, and how their value spaces nest."""

from __future__ import annotations

from math import inf

from cervid.owl.vocabulary import OWL, RDF, RDFS, XSD

LITERAL, PLAIN_LITERAL = RDFS + "Literal", RDF + "PlainLiteral"
# The namespace of names that we make up to ask a question, and a datatype whose literals stand for any value.
FRESH = "urn:x-cervid:fresh:"

_CHAINS = (
    (OWL + "real", OWL + "rational", XSD + "decimal", XSD + "integer", XSD + "nonNegativeInteger"),
    (PLAIN_LITERAL, *(XSD + name for name in ("string", "normalizedString", "token", "NMTOKEN", "Name", "NCName"))),
    (XSD + "dateTime", XSD + "dateTimeStamp"),
    *((XSD + name,) for name in ("hexBinary", "base64Binary", "anyURI", "boolean", "float", "double")),
    (RDF + "XMLLiteral",),
)
# A tree, in which two datatypes are nested or disjoint. The root is its own parent.
PARENTS = {LITERAL: LITERAL} | {
    child: parent for chain in _CHAINS for parent, child in zip((LITERAL, *chain), chain, strict=False)
}
EL_DATATYPES = PARENTS.keys() - {XSD + "boolean", XSD + "float", XSD + "double"}
# Reasoning by cases is needed only where an ontology can list all values, and no ontology lists all floats.
COMPLETE_DATATYPES = PARENTS.keys() - {XSD + "boolean"}

# The least and the greatest value.
INTEGER_TYPES: dict[str, tuple[float, float]] = {
    XSD + "integer": (-inf, inf),
    XSD + "nonNegativeInteger": (0, inf),
    XSD + "positiveInteger": (1, inf),
    XSD + "nonPositiveInteger": (-inf, 0),
    XSD + "negativeInteger": (-inf, -1),
    **{XSD + name: (-(2**bits), 2**bits - 1) for name, bits in (("long", 63), ("int", 31), ("short", 15), ("byte", 7))},
    **{
        f"{XSD}unsigned{name}": (0, 2**bits - 1)
        for name, bits in (("Long", 64), ("Int", 32), ("Short", 16), ("Byte", 8))
    },
}


def is_built_in(iri: str) -> bool:
    return iri in PARENTS or iri in INTEGER_TYPES or iri == XSD + "language"


def wider(iri: str) -> str:
    """A datatype of the tree that contains this one, which is not in the tree."""
    if iri in INTEGER_TYPES:
        return XSD + ("nonNegativeInteger" if INTEGER_TYPES[iri][0] >= 0 else "integer")
    return XSD + "NCName" if iri == XSD + "language" else LITERAL
