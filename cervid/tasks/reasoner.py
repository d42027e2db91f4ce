"""The public entry to reasoning."""

from __future__ import annotations

import os
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Literal

from cervid.compiler.compilation import Compilation
from cervid.compiler.schema import check_inputs, unread_inputs
from cervid.datalog.syntax import Program
from cervid.errors import EngineError, InconsistentOntologyError, InputError
from cervid.owl.ontology import Axiom, Edited, Ontology, TermOntology
from cervid.owl.vocabulary import Kind
from cervid.owl.writers.statements import statement_columns
from cervid.owl.writers.triples import Style, TextColumn, categorical_frame
from cervid.rules import DEFAULT, RELATIONS, input_relations, load_rules
from cervid.runtime.engines import check_engine, evaluate
from cervid.runtime.interface import Rows, Settings, available_processors
from cervid.tasks import classification
from cervid.tasks.arguments import Axioms, axiom_terms, class_term, entity_terms
from cervid.tasks.completeness import Completeness
from cervid.tasks.realization import Realization
from cervid.tasks.saturation import Saturation
from cervid.tasks.stopwatch import Progress, Stopwatch
from cervid.tasks.tables import check_request, relation_frame
from cervid.tasks.taxonomy import Taxonomy

if TYPE_CHECKING:
    import pandas as pd
    from pyspark.sql import DataFrame as SparkDataFrame
    from pyspark.sql import SparkSession

    from cervid._arrays import Ids
    from cervid.tasks.alch.model import Model
    from cervid.tasks.entailment import Entailment
    from cervid.tasks.explanation.diagnosis import Diagnosis
    from cervid.tasks.explanation.explainer import Explainer
    from cervid.tasks.explanation.explanation import Explanation
    from cervid.tasks.explanation.fact_trace import FactTrace
    from cervid.tasks.order import Reduction
    from cervid.tasks.profile import Profile
    from cervid.tasks.query import QueryResult
    from cervid.tasks.similarity.frames import CanonicalModel
    from cervid.tasks.similarity.ranking import Ranking
    from cervid.tasks.similarity.service import MeasureOrFile, Similarity
    from cervid.tasks.statistics import Statistics
    from cervid.tasks.updating import Updater

# The cached attributes of a Reasoner: what an update keeps in step, and what it leaves to be made again.
_STATE = ("_compilation", "_saturation", "_updater")
_RESULTS = ("_distributed", "_taxonomy", "_realization", "_explainer", "_similarity")
_PROPERTY_KINDS = {"object": Kind.ObjectProperty, "data": Kind.DataProperty}


class Reasoner:
    """Evaluates a rule set over an ontology, once, when the first result is asked for.

    `rules` is the name of a shipped rule set or the path of a rule file. `threads` defaults to the
    available processors. `progress(stage, facts)` is called now and then while work goes on.
    With the logic "alch", a call raises TimeLimitError after `timeout` seconds.
    The spark engine takes a master's URL or a SparkSession as `spark`, and a `checkpoint` folder to resume from.
    """

    def __new__(cls, *arguments: Any, logic: str = "el", **options: Any) -> Reasoner:
        if cls is Reasoner and logic == "alch":
            from cervid.tasks.alch.reasoner import AlchReasoner

            return super().__new__(AlchReasoner)
        return super().__new__(cls)

    def __init__(
        self,
        ontology: Ontology,
        engine: str = "native",
        *,
        rules: str | os.PathLike[str] = DEFAULT,
        threads: int | None = None,
        schedule: Literal["stack", "queue"] = "stack",
        progress: Progress | None = None,
        logic: Literal["el", "alch"] = "el",
        timeout: float | None = None,
        spark: str | SparkSession | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
    ) -> None:
        if not isinstance(ontology, Ontology):
            raise TypeError(f"expected an Ontology from cervid.load, got {type(ontology).__name__}")
        if threads is not None and threads < 1:
            raise InputError("the number of threads must be at least 1")
        if schedule not in ("stack", "queue") or (schedule == "queue" and engine != "native"):
            raise InputError("the schedule is stack or, on the native engine, queue")
        if logic != "el":
            raise InputError("a bundle is for EL only" if logic == "alch" else f"no logic {logic!r}; choose el or alch")
        if timeout is not None:
            raise InputError("a time limit is for the logic alch")
        check_engine(engine)
        if engine != "spark" and (spark is not None or checkpoint is not None):
            raise InputError("a master, a SparkSession and a checkpoint folder are for the spark engine")
        self._given, self._engine, self._rules = ontology, engine, rules
        if not self._has_unread_tables:
            self._ontology = ontology._content
        self._settings = Settings(min(threads or available_processors(), 64), first_in_first_out=schedule == "queue")
        self._settings = replace(self._settings, spark=spark, checkpoint=os.fspath(checkpoint) if checkpoint else None)
        self._stopwatch = Stopwatch(progress)
        with self._stopwatch.stage("compile"):
            self._program = load_rules(rules)
            check_inputs(self._program, input_relations())

    @property
    def relation_names(self) -> list[str]:
        """The names that `facts` takes."""
        return list(self._program.relations)

    @property
    def completeness(self) -> Completeness:
        if self._has_unread_tables:
            return self._distributed.completeness
        return Completeness(self._ontology, self._compilation.unsupported)

    @property
    def seconds(self) -> dict[str, float]:
        """Wall-clock time so far in the stages compile, evaluate and reduce."""
        return dict.fromkeys(("compile", "evaluate", "reduce"), 0.0) | self._stopwatch.seconds

    @property
    def ontology(self) -> Ontology:
        """As it is after the updates so far."""
        return Ontology(self._ontology)

    def update(self, add: Axioms = (), remove: Axioms = ()) -> pd.DataFrame:
        """Adds and removes axioms, all or none. Returns the rows of the taxonomy and of the types that changed.

        The column `change` says "added" or "removed". `attrs` has `consistent`, `complete`, `incremental` and, if the
        reasoner had to start again, the `reason`.
        """
        from cervid.tasks.updating import change_frame, checked_edit

        edit = checked_edit(self._ontology, axiom_terms(self._ontology, add), axiom_terms(self._ontology, remove))
        added, removed, reason = self._apply(edit)
        frame = change_frame(self._ontology, added, removed)
        frame.attrs = {"consistent": self._updater.is_consistent, "incremental": not reason, "reason": reason}
        return self.completeness._marked(frame)

    def _replace_ontology(self, ontology: Ontology) -> None:
        self._apply(self._ontology.replaced_by(ontology._content))

    def _apply(self, edit: Edited) -> tuple[Rows, Rows, str | None]:
        before, updater = self._ontology, self._updater
        reason = None if updater.saturation.database.is_incremental else "this engine cannot revise its state"
        try:
            with self._stopwatch.stage("evaluate"):
                changes = None if reason else updater.revise(edit)
            self._ontology = edit.ontology
            self._forget(*_RESULTS, *(_STATE if changes is None else ()))
            if changes is None:
                return *self._updater.succeed(updater), reason or "a property axiom or a datatype definition changed"
            self._saturation = updater.saturation
        except BaseException:
            self._ontology = before
            self._forget(*_RESULTS, *_STATE)
            raise
        return *changes, None

    def _forget(self, *cached: str) -> None:
        for name in cached:
            vars(self).pop(name, None)

    def _order(self, elements: Ids) -> Reduction:
        hierarchy = self._updater.hierarchy if "_updater" in vars(self) else None
        return (hierarchy or self._saturation).order(elements)

    @cached_property
    def _updater(self) -> Updater:
        from cervid.tasks.updating import Updater

        with self._working() as saturation:
            return Updater(saturation, self._taxonomy._order if "_taxonomy" in vars(self) else None)

    def is_consistent(self) -> bool:
        if self._has_unread_tables:
            return self._distributed.is_consistent()
        with self._working() as saturation:
            return saturation.is_consistent()

    def taxonomy(self) -> Taxonomy:
        """This and the following results raise InconsistentOntologyError if the ontology is inconsistent."""
        return (self._distributed if self._has_unread_tables else self)._taxonomy

    def realization(self) -> Realization:
        return (self._distributed if self._has_unread_tables else self)._realization

    def spark_realization(self) -> SparkDataFrame:
        """The rows of `realization().to_frame()` in no order, computed and kept by the spark engine's workers."""
        if not self._can_distribute:
            raise InputError("a Spark DataFrame comes only from the spark engine, for an ontology in the logic el")
        return self._distributed.spark_realization()

    def property_taxonomy(self, kind: Literal["object", "data"] = "object") -> Taxonomy:
        if kind not in _PROPERTY_KINDS:
            raise InputError(f"unknown kind of property {kind!r}; choose from {', '.join(_PROPERTY_KINDS)}")
        with self._working(if_consistent=True) as saturation:
            return classification.classify_properties(saturation, _PROPERTY_KINDS[kind], self.completeness)

    def assertions(
        self, properties: str | Iterable[str] | None = None, *, labels: bool = False, curies: bool = False
    ) -> pd.DataFrame:
        """The entailed assertions of these properties, or of all and of owl:sameAs: subject, predicate, object."""
        return self.completeness._marked(categorical_frame(self._assertion_columns(properties, labels, curies)))

    def relations(
        self,
        properties: str | Iterable[str] | None = None,
        *,
        direct: bool = False,
        labels: bool = False,
        curies: bool = False,
    ) -> pd.DataFrame:
        """Each entailed A ⊑ ∃R.B between named classes as a row; if `direct`, none that follows from others."""
        columns = self._relation_columns(properties, direct, Style(self._ontology.names, curies, labels))
        return self.completeness._marked(categorical_frame(columns))

    def query(self, expression: str) -> QueryResult:
        """The classes above, below and equivalent to a class expression, and its instances."""
        from cervid.tasks.query import QueryResult, placement

        term, taxonomy = class_term(self._ontology, expression), self.taxonomy()
        with self._working() as saturation:
            placed = placement(saturation, term)
            return QueryResult(self._compilation, placed, taxonomy, self.realization, taxonomy.completeness)

    def relaxed_instances(
        self,
        query: str,
        *,
        threshold: float | None = None,
        top: int | None = None,
        measure: MeasureOrFile = None,
        iterations: int | None = None,
        tolerance: float = 0.0,
    ) -> Ranking:
        """The individuals whose maximal similarity to a class expression exceeds the threshold, or the top few."""
        from cervid.tasks.similarity.search import Limits

        limits = Limits(threshold, top, iterations, tolerance)
        with self._recovering():
            return self._similarity.ranking(query, measure, limits)

    def similarity(self, one: str, other: str, measure: MeasureOrFile = None) -> float:
        """Of two class expressions: from 0 to 1, and 1 if they are equivalent."""
        with self._recovering():
            return float(self._similarity.matrix([one, other], measure)[0][0, 1])

    def similarity_matrix(self, expressions: Iterable[str], measure: MeasureOrFile = None) -> pd.DataFrame:
        """With a row and a column for each class expression."""
        with self._recovering():
            return self._similarity.frame([expressions] if isinstance(expressions, str) else [*expressions], measure)

    def canonical_model(self, expression: str | None = None) -> CanonicalModel:
        """That of a class expression, or else of the individuals, in normal form."""
        with self._recovering():
            return self._similarity.canonical_model(expression)

    def entails(self, axioms: Axioms) -> Entailment:
        """Takes the text of one or more axioms, an `Axiom`, several of either, or an `Ontology`."""
        from cervid.tasks.entailment import entailment

        terms = axiom_terms(self._ontology, axioms)
        with self._working() as saturation:
            return entailment(saturation, terms, self.completeness)

    def model(self) -> Model:
        """One model of the ontology's ALCH part, whatever the logic."""
        return self._in_alch().model()

    def counter_model(self, axioms: Axioms) -> Model | None:
        """A model in which one of the axioms is false, or None if they are entailed."""
        return self._in_alch().counter_model(axioms)

    def _in_alch(self) -> Reasoner:
        return Reasoner(self.ontology, self._engine, rules=self._rules, threads=self._settings.threads, logic="alch")

    def explain(self, axiom: str | Axiom) -> Explanation:
        """Proofs, justifications and repairs. Those of an inconsistency are those of ⊤ ⊑ ⊥."""
        from cervid.tasks.explanation.explanation import Explanation

        terms = axiom_terms(self._ontology, axiom)
        if len(terms) != 1 or not self._ontology.terms.kind(terms[0]).is_logical_axiom:
            raise InputError("expected one logical axiom to explain")
        with self._recovering():
            return Explanation(self._explainer, terms[0], self.completeness)

    def diagnose(self) -> Diagnosis:
        """The root and the derived unsatisfiable classes, and the axioms to blame."""
        from cervid.tasks.explanation.diagnosis import Diagnosis

        unsatisfiable = self.taxonomy().unsatisfiable
        with self._recovering():
            return Diagnosis(self._explainer, unsatisfiable, self.completeness)

    def trace(self, relation: str, *values: str | int) -> FactTrace:
        """How the rules derive a fact. Values are as `facts` shows them, or CURIEs, labels or class expressions."""
        from cervid.tasks.explanation.fact_trace import FactTrace

        with self._recovering():
            return FactTrace(self._native_saturation(), relation, values, self.completeness)

    def profile(self) -> Profile:
        from cervid.tasks.profile import Profile

        return Profile(self._compilation)

    def statistics(self) -> Statistics:
        """The cost of each rule, relation and stage. It evaluates the rules once more, to count."""
        from cervid.tasks.statistics import statistics

        return statistics(self)

    def facts(self, relation: str, names: Literal["iri", "curie", "label"] = "iri") -> pd.DataFrame:
        """A relation of the rule set, with expressions in the Manchester syntax."""
        check_request(self._program, relation, names)
        with self._working() as saturation:
            return self.completeness._marked(relation_frame(saturation, relation, names))

    def _repr_html_(self) -> str:
        from cervid.tasks.display.cards import reasoner_card

        return reasoner_card(self)

    def _assertion_columns(
        self, properties: str | Iterable[str] | None, labels: bool, curies: bool
    ) -> dict[str, TextColumn]:
        from cervid.tasks.assertions import assertion_columns

        roles = None if properties is None else entity_terms(self._ontology, properties, *_PROPERTY_KINDS.values())
        with self._working(if_consistent=True) as saturation:
            return assertion_columns(saturation, roles, Style(self._ontology.names, curies, labels))

    def _relation_columns(
        self, properties: str | Iterable[str] | None, direct: bool, style: Style
    ) -> dict[str, TextColumn]:
        from cervid.tasks.relations import relation_rows

        roles = None if properties is None else entity_terms(self._ontology, properties, Kind.ObjectProperty)
        with self._stopwatch.stage("reduce"):
            saturate = partial(self._saturate, load_rules(self._rules, RELATIONS))
            return statement_columns(
                self._ontology.terms, relation_rows(self._compilation, saturate, roles, direct), style
            )

    def _native_saturation(self) -> Saturation:
        if self._engine == "native":
            return self._saturation
        database = evaluate("native", self._program, self._compilation.facts, self._settings)
        return Saturation(self._compilation, database, str(self._rules))

    def _saturate(self, program: Program, facts: Mapping[str, Rows]) -> Saturation:
        with self._stopwatch.stage("evaluate") as report:
            database = evaluate(self._engine, program, facts, replace(self._settings, progress=report))
        return Saturation(self._compilation, database, str(self._rules))

    @contextmanager
    def _working(self, *, if_consistent: bool = False) -> Iterator[Saturation]:
        saturation = self._saturation
        with self._recovering():
            if if_consistent and not saturation.is_consistent():
                raise InconsistentOntologyError("the ontology is inconsistent")
            yield saturation

    @contextmanager
    def _recovering(self) -> Iterator[None]:
        try:
            with self._stopwatch.stage("reduce"):
                yield
        except (KeyboardInterrupt, MemoryError, EngineError):
            # The engine may have stopped halfway, so the next call starts again.
            self._forget(*_RESULTS, *_STATE)
            raise

    @cached_property
    def _explainer(self) -> Explainer:
        from cervid.tasks.explanation.explainer import TRACEABLE, Explainer

        # Weakly, or the engine's memory would wait for the cycle collector.
        reasoner, ontology = weakref.ref(self), self._ontology
        is_traceable = self._engine == "native" and self._rules in TRACEABLE

        def live() -> Saturation | None:
            owner = reasoner()
            return vars(owner).get("_saturation") if owner and is_traceable and owner._ontology is ontology else None

        return Explainer(ontology, live, self._settings)

    @property
    def _has_unread_tables(self) -> bool:
        """They stay on Spark's workers, until a task asks for `_ontology`."""
        return self._can_distribute and bool(self._given._tables) and "_ontology" not in vars(self)

    @property
    def _can_distribute(self) -> bool:
        """The subclasses answer from more than the rules and the ontology."""
        return self._engine == "spark" and type(self) is Reasoner

    @cached_property
    def _ontology(self) -> TermOntology:
        return self._given._content

    @cached_property
    def _distributed(self) -> Reasoner:
        from cervid.tasks.distributed.reasoner import DistributedReasoner

        return DistributedReasoner(self)

    @cached_property
    def _similarity(self) -> Similarity:
        from cervid.tasks.similarity.service import Similarity

        with self._working(if_consistent=True) as saturation:
            return Similarity(saturation, self.completeness)

    @cached_property
    def _compilation(self) -> Compilation:
        with self._stopwatch.stage("compile"):
            return Compilation(self._ontology, unread_inputs(self._program, input_relations()))

    @cached_property
    def _saturation(self) -> Saturation:
        return self._saturate(self._program, self._compilation.facts)

    @cached_property
    def _taxonomy(self) -> Taxonomy:
        with self._working(if_consistent=True) as saturation:
            return classification.classify(saturation, self._order, self.completeness)

    @cached_property
    def _realization(self) -> Realization:
        taxonomy = self._taxonomy
        with self._working() as saturation:
            return classification.realize(saturation, self._order, taxonomy)
