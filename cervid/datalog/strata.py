"""Orders relations into strata: groups that depend on each other, each after those it reads."""

from __future__ import annotations

from cervid.datalog.syntax import Program


def stratify(program: Program) -> list[tuple[str, ...]]:
    """The strata of the relations that have rules. Refuses negation through recursion."""
    reads: dict[str, set[str]] = {}
    for rule in program.rules:
        reads.setdefault(rule.head.relation, set()).update(atom.relation for atom in (*rule.body, *rule.negated))
    needs = {name: _reachable(name, reads) for name in program.relations if name in reads}
    for rule in program.rules:
        for atom in rule.negated:
            if rule.head.relation in needs.get(atom.relation, ()):
                raise atom.at.error(
                    f"negation is not stratified: {rule.head.relation} negates {atom.relation}, which depends on it"
                )
    strata: dict[frozenset[str], list[str]] = {}
    for name, needed in needs.items():
        strata.setdefault(needed, []).append(name)
    # A stratum needs strictly more relations than any stratum below it.
    return [tuple(strata[needed]) for needed in sorted(strata, key=len)]


def _reachable(start: str, reads: dict[str, set[str]]) -> frozenset[str]:
    seen, todo = {start}, [start]
    while todo:
        fresh = reads.get(todo.pop(), set()) - seen
        seen |= fresh
        todo += fresh
    return frozenset(seen)
