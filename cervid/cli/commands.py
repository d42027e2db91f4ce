"""One function per command. Each returns the exit status."""

from __future__ import annotations

from cervid.cli.session import NO, YES, Session
from cervid.errors import InconsistentOntologyError
from cervid.tasks.completeness import counted
from cervid.tasks.tsv import write_tsv


def classify(session: Session) -> int:
    try:
        taxonomy = session.reasoner.taxonomy()
    except InconsistentOntologyError as error:
        session.console.say(f"cervid: {error}")
        return session.finish(NO, "no taxonomy", is_certain=True)
    with session.output() as stream:
        write_tsv(taxonomy._triples, stream)
    return session.finish(YES, f"{counted(len(taxonomy), 'class')}, {taxonomy._unsatisfiable_count:,} unsatisfiable")


def consistent(session: Session) -> int:
    is_consistent = session.reasoner.is_consistent()
    session.answer("consistent" if is_consistent else "inconsistent")
    summary = f"checked {counted(len(session.ontology), 'axiom')}"
    return session.finish(YES if is_consistent else NO, summary, is_certain=not is_consistent)
