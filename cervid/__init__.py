"""Cervid, an OWL reasoner whose calculus is a Datalog file.

The names in `__all__` are the public interface. Every submodule is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from cervid.errors import CervidError, EngineError, InconsistentOntologyError, InputError, ProofError, TimeLimitError

if TYPE_CHECKING:
    from cervid.owl.loading import load
    from cervid.owl.ontology import Axiom, Ontology
    from cervid.tasks.alch.model import Model
    from cervid.tasks.bundles.bundle import Bundle
    from cervid.tasks.completeness import Completeness
    from cervid.tasks.display.picture import Picture
    from cervid.tasks.entailment import Entailment
    from cervid.tasks.experiments.comparison import Comparison, compare
    from cervid.tasks.experiments.statistics import Statistics
    from cervid.tasks.explanation.diagnosis import Diagnosis
    from cervid.tasks.explanation.explanation import Explanation
    from cervid.tasks.explanation.fact_trace import FactTrace
    from cervid.tasks.explanation.proof import Proof
    from cervid.tasks.profile import Profile
    from cervid.tasks.query import QueryResult
    from cervid.tasks.realization import Realization
    from cervid.tasks.reasoner import Reasoner
    from cervid.tasks.similarity.frames import CanonicalModel
    from cervid.tasks.similarity.measure import Measure
    from cervid.tasks.similarity.ranking import Ranking
    from cervid.tasks.taxonomy import Taxonomy

__version__ = "0.1.0"
__all__ = [
    "Axiom",
    "Bundle",
    "CanonicalModel",
    "CervidError",
    "Comparison",
    "Completeness",
    "Diagnosis",
    "EngineError",
    "Entailment",
    "Explanation",
    "FactTrace",
    "InconsistentOntologyError",
    "InputError",
    "Measure",
    "Model",
    "Ontology",
    "Picture",
    "Profile",
    "Proof",
    "ProofError",
    "QueryResult",
    "Ranking",
    "Realization",
    "Reasoner",
    "Statistics",
    "Taxonomy",
    "TimeLimitError",
    "compare",
    "load",
]

# Imported on first use, so that `cervid --help` and the build need no NumPy.
_HOMES = {
    "Axiom": "owl.ontology",
    "Bundle": "tasks.bundles.bundle",
    "CanonicalModel": "tasks.similarity.frames",
    "Comparison": "tasks.experiments.comparison",
    "Completeness": "tasks.completeness",
    "Diagnosis": "tasks.explanation.diagnosis",
    "Entailment": "tasks.entailment",
    "Explanation": "tasks.explanation.explanation",
    "FactTrace": "tasks.explanation.fact_trace",
    "Measure": "tasks.similarity.measure",
    "Model": "tasks.alch.model",
    "Ontology": "owl.ontology",
    "Picture": "tasks.display.picture",
    "Profile": "tasks.profile",
    "Proof": "tasks.explanation.proof",
    "QueryResult": "tasks.query",
    "Ranking": "tasks.similarity.ranking",
    "Realization": "tasks.realization",
    "Reasoner": "tasks.reasoner",
    "Statistics": "tasks.experiments.statistics",
    "Taxonomy": "tasks.taxonomy",
    "compare": "tasks.experiments.comparison",
    "load": "owl.loading",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'cervid' has no attribute {name!r}")
    return getattr(import_module(f"cervid.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
