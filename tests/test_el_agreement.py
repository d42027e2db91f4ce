"""Random ontologies with HermiT's answers.

`python -m bench.agreement --sample FILE` writes those for classification and realisation. Each answer for the other
services is HermiT's on whether the ontology is consistent with a counterexample.
"""

import io
import json
import lzma
from pathlib import Path

import pytest
from conftest import needs_souffle
from reference.el_answers import INCONSISTENT, curie, found_pairs
from reference.el_ontologies import document

import cervid


def stored(name):
    return list(map(json.loads, lzma.decompress((Path(__file__).parent / "data" / name).read_bytes()).splitlines()))


SAMPLE, SERVICES = stored("el-agreement.jsonl.xz"), stored("el-services.jsonl.xz")


def reasoner_for(case, **options):
    return cervid.Reasoner(cervid.load(io.StringIO(document(case["axioms"]))), **options)


def having(service):
    return pytest.mark.parametrize(
        "case", [case for case in SERVICES if service in case], ids=lambda case: case["seed"]
    )


@pytest.mark.parametrize(
    ("options", "step"),
    [
        ({"threads": 1}, 1),
        ({"threads": 2}, 1),
        ({"rules": "basic"}, 8),
        ({"rules": "nondet"}, 8),
        pytest.param({"engine": "souffle"}, 50, marks=needs_souffle),
        ({"engine": "pydatalog"}, 60),
    ],
    ids=str,
)
def test_classification_and_realization(options, step):
    for case in SAMPLE[step // 2 :: step]:
        reasoner, expected = reasoner_for(case, **options), set(map(tuple, case["pairs"]))
        if "+" in case["name"] and not reasoner.completeness.complete:
            assert INCONSISTENT in expected or found_pairs(reasoner) <= expected, case["name"]
        else:
            assert reasoner.completeness.complete, case["name"]
            assert found_pairs(reasoner) == expected, case["name"]


@having("entailed")
def test_entails(case):
    reasoner = reasoner_for(case)
    assert [text for text in case["entailed"] + case["not_entailed"] if reasoner.entails(text)] == case["entailed"]


@having("query")
def test_query(case):
    expected = dict(case["query"])
    answer = reasoner_for(case).query(expected.pop("expression"))
    found = {"equivalents": answer.equivalents()}
    for name in ("superclasses", "subclasses", "instances"):
        found |= {name: getattr(answer, name)(), f"direct_{name}": getattr(answer, name)(direct=True)}
    assert {name: sorted(map(curie, iris)) for name, iris in found.items()} == expected


@having("object")
@pytest.mark.parametrize("kind", ["object", "data"])
def test_property_taxonomy(case, kind):
    taxonomy = reasoner_for(case).property_taxonomy(kind)
    for role, expected in case[kind].items():
        above = set(map(curie, taxonomy.ancestors(role) + taxonomy.equivalents(role)))
        assert above - {role, f"owl:top{kind.title()}Property"} == set(expected)


@having("assertions")
def test_assertions_between_individuals(case):
    found = [list(map(curie, row)) for row in reasoner_for(case).assertions().to_numpy().tolist()]
    assert sorted(row for row in found if not row[2].startswith('"')) == sorted(case["assertions"])
