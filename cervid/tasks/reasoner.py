"""The public entry to reasoning."""

from __future__ import annotations

import os
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from cervid._arrays import Ids, Mask
from cervid.compiler.compilation import Compilation
from cervid.compiler.schema import check_inputs, require_output
from cervid.errors import InputError
from cervid.owl.ontology import Ontology
from cervid.rules import DEFAULT, load_rules
from cervid.runtime.engines import check_engine, evaluate
from cervid.runtime.interface import Database, Settings, available_processors
from cervid.tasks.completeness import Completeness
from cervid.tasks.order import reduction
from cervid.tasks.stopwatch import Progress, Stopwatch
from cervid.tasks.tables import relation_frame
from cervid.tasks.taxonomy import Taxonomy

if TYPE_CHECKING:
    import pandas as pd


class Reasoner:
    """Evaluates a rule set over an ontology, once, when the first result is asked for.

    `rules` is the name of a shipped rule set or the path of a rule file. `threads` defaults to the
    available processors. `progress(stage, facts)` is called now and then while work goes on.
    """

    def __init__(
        self,
        ontology: Ontology,
        engine: str = "native",
        *,
        rules: str | os.PathLike[str] = DEFAULT,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        if not isinstance(ontology, Ontology):
            raise TypeError(f"expected an Ontology from cervid.load, got {type(ontology).__name__}")
        if threads is not None and threads < 1:
            raise InputError("the number of threads must be at least 1")
        check_engine(engine)
        self._ontology, self._engine, self._rules = ontology._content, engine, str(rules)
        self._threads = min(threads or available_processors(), 64)
        self._stopwatch = Stopwatch(progress)
        with self._stopwatch.stage("compile"):
            self._program = load_rules(rules)
            check_inputs(self._program)

    @property
    def relations(self) -> list[str]:
        """The names that `facts` takes."""
        return list(self._program.relations)

    @property
    def completeness(self) -> Completeness:
        return Completeness(self._ontology, self._compilation.unsupported)

    @property
    def seconds(self) -> dict[str, float]:
        """Wall-clock time so far in the stages compile, evaluate and reduce."""
        return dict.fromkeys(("compile", "evaluate", "reduce"), 0.0) | self._stopwatch.seconds

    def is_consistent(self) -> bool:
        top, bottom = self._compilation.top, self._compilation.bottom
        return not len(self._subsumers(_mask([top]), _mask([bottom])))

    def taxonomy(self) -> Taxonomy:
        """Raises InconsistentOntologyError if the ontology is inconsistent."""
        return self._taxonomy

    def facts(self, relation: str) -> pd.DataFrame:
        """A relation of the rule set, with IRIs for names and functional syntax for expressions."""
        return relation_frame(self._database, self._compilation, relation)

    @cached_property
    def _compilation(self) -> Compilation:
        with self._stopwatch.stage("compile"):
            return Compilation(self._ontology)

    @cached_property
    def _database(self) -> Database:
        facts = self._compilation.facts
        with self._stopwatch.stage("evaluate") as report:
            return evaluate(self._engine, self._program, facts, Settings(self._threads, report))

    def _subsumers(self, lower: Mask, upper: Mask) -> Ids:
        require_output(self._program, "subsumer", 2, self._rules)
        database = self._database
        with self._stopwatch.stage("reduce"):
            return database.rows("subsumer", {0: lower, 1: upper})

    @cached_property
    def _taxonomy(self) -> Taxonomy:
        compilation, terms = self._compilation, self._ontology.terms
        is_class = _mask(compilation.classes)
        rows = self._subsumers(is_class, is_class)
        with self._stopwatch.stage("reduce"):
            order = reduction(rows, len(is_class), compilation.top, compilation.bottom)
        classes = compilation.term_of[compilation.classes]
        return Taxonomy(order, lambda: terms.texts(classes), self.completeness)


def _mask(numbers: Ids | list[int]) -> Mask:
    mask = np.zeros(np.max(numbers) + 1, bool)
    mask[numbers] = True
    return mask
