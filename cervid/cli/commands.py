"""One function per command. Each returns the exit status."""

from __future__ import annotations

from typing import Literal

from cervid.cli.session import NO, YES, Session
from cervid.errors import InputError
from cervid.tasks.completeness import counted
from cervid.tasks.taxonomy import Taxonomy


def classify(session: Session) -> int:
    taxonomy = session.reasoner.taxonomy()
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


def realize(session: Session) -> int:
    realization = session.reasoner.realization()
    session.write(realization)
    return session.finish(YES, counted(len(realization), "individual"))


def entails(session: Session) -> int:
    from cervid.tasks.arguments import axioms_in_file

    if not session.options.axiom and not session.options.axioms:
        raise InputError("entails needs --axiom TEXT or --axioms FILE")
    from_files = [axiom for file in session.options.axioms for axiom in axioms_in_file(session.ontology._content, file)]
    answer = session.reasoner.entails([*session.options.axiom, *from_files])
    session.answer("\n".join(["entailed" if answer else "not entailed", *map(str, answer.unproven)]))
    summary = "entailed" if answer else f"{counted(len(answer.unproven), 'axiom')} not entailed"
    return session.finish(YES if answer else NO, summary, answer.completeness)


def query(session: Session) -> int:
    answer = session.reasoner.query(session.options.expression)
    rows = session.write_table(answer._columns(session.options.show, session.options.direct, session.style))
    summary = counted(rows, "answer") + ("" if answer.is_satisfiable else "; the expression is unsatisfiable")
    return session.finish(YES, summary, answer.completeness)


def properties(session: Session) -> int:
    kind: Literal["data", "object"] = "data" if session.options.data else "object"
    taxonomy = session.reasoner.property_taxonomy(kind)
    session.write(taxonomy)
    return session.finish(
        YES, f"{counted(len(taxonomy), kind + ' property')}, {taxonomy._unsatisfiable_count:,} unsatisfiable"
    )


def assertions(session: Session) -> int:
    options = session.options
    rows = session.write_table(session.reasoner._assertion_columns(options.property, options.labels, options.curies))
    return session.finish(YES, counted(rows, "assertion"))


def profile(session: Session) -> int:
    found = session.reasoner.profile()
    session.write_table(found._columns(of_axioms=session.options.outside))
    return session.finish(
        YES, "within OWL 2 EL" if found.in_el else f"{counted(len(found._outside), 'axiom')} outside OWL 2 EL"
    )
