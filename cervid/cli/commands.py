"""One function per command. Each returns the exit status."""

from __future__ import annotations

from cervid.cli.session import NO, YES, Session
from cervid.errors import InconsistentOntologyError
from cervid.tasks.completeness import counted
from cervid.tasks.taxonomy import Taxonomy


def classify(session: Session) -> int:
    try:
        taxonomy = session.reasoner.taxonomy()
    except InconsistentOntologyError as error:
        session.console.say(f"cervid: {error}")
        return session.finish(NO, "no taxonomy", is_certain=True)
    summary = f"{counted(len(taxonomy), 'class')}, {taxonomy._unsatisfiable_count:,} unsatisfiable"
    if _fails_checks(session, taxonomy):
        return session.finish(NO, summary, is_certain=True)
    session.write(taxonomy)
    return session.finish(YES, summary)


def _fails_checks(session: Session, taxonomy: Taxonomy) -> bool:
    def shown(iri: str) -> str:
        names = session.ontology._content.names
        return f"{names.curie(iri)} ({label})" if (label := names.label(iri)) else names.curie(iri)

    checks = session.options.fail_on
    empty = list(map(shown, taxonomy.unsatisfiable)) if "unsatisfiable" in checks else []
    nodes = taxonomy.new_equivalences if "new-equivalences" in checks else []
    session.console.say_some("cervid: unsatisfiable: ", empty, "classes")
    session.console.say_some("cervid: new equivalence: ", [" ≡ ".join(map(shown, node)) for node in nodes], "of them")
    return bool(empty or nodes)


def consistent(session: Session) -> int:
    is_consistent = session.reasoner.is_consistent()
    session.answer("consistent" if is_consistent else "inconsistent")
    summary = f"checked {counted(len(session.ontology), 'axiom')}"
    return session.finish(YES if is_consistent else NO, summary, is_certain=not is_consistent)
