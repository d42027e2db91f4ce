"""Times an edited copy of the default rules, and checks `relations` against `entails`: python -m bench.laboratory"""

from __future__ import annotations

import io
import os
import resource
import subprocess
import sys
from collections.abc import Iterator, Mapping
from importlib.util import find_spec
from pathlib import Path
from random import Random

import pandas as pd

import cervid
from bench.harness import CERVID, Workspace, argument_parser, print_table, workspace

_EXAMPLE = Path(__file__).parents[1] / "ontologies/deer.ofn"
_EDIT = "\n.decl unsatisfiable(c: Concept)\nunsatisfiable(c) :- subsumer(c, b), bottom(b), class(c).\n"

Edge = tuple[str, str, str]


def _table(environment: Mapping[str, str], *arguments: object) -> pd.DataFrame:
    output = subprocess.check_output([*CERVID, *map(str, arguments), "-q"], env=environment)
    return pd.read_csv(io.BytesIO(output), sep="\t", index_col=0)


def _cpu_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def edited_rules(space: Workspace, repeat: int) -> None:
    copy = space.scratch / "edited.dl"
    copy.write_bytes(subprocess.check_output([*CERVID, "rules", "show", "det-defn"]) + _EDIT.encode())
    # With nothing on PATH, the only compiler to be found is the package's.
    compilers: dict[str, dict[str, str]] = {"system": {}, "ziglang": {"PATH": str(space.scratch), "CXX": ""}}
    if not find_spec("ziglang"):
        print("ziglang is left out: the extra [zig] is not installed", file=sys.stderr)
        del compilers["ziglang"]
    rows = []
    for name, settings in compilers.items():
        caches = ("CERVID_CACHE", "ZIG_GLOBAL_CACHE_DIR", "ZIG_LOCAL_CACHE_DIR")
        environment = os.environ | settings | {cache: str(space.scratch / name / cache) for cache in caches}
        start = _cpu_of_children()
        stages = _table(environment, "statistics", _EXAMPLE, "--rules", copy, "--table", "stages")["seconds"]
        whole = _cpu_of_children() - start
        options = ("--rules", "det-defn", "--rules", copy, "--threads", 1, "--repeat", repeat)
        shipped, edited = _table(environment, "compare", space.corpus("galen-el.ofn"), *options)["cpu_seconds"]
        rows.append((name, f"{stages['build']:.1f}", f"{whole:.1f}", f"{edited / shipped:.2f}"))
    print_table(("compiler", "compile, s", "whole first run, CPU s", "edited / shipped on EL-GALEN, CPU time"), rows)


def _near_misses(edge: Edge, taxonomy: cervid.Taxonomy, roles: list[str], random: Random) -> Iterator[Edge]:
    """Pairs picked blindly are nearly all absent for plain reasons. These are a step from one that is present."""
    subject, role, filler = edge
    yield random.choice(taxonomy.parents(subject)), role, filler
    yield subject, role, random.choice(taxonomy.children(filler))
    yield subject, random.choice(roles), filler
    yield filler, role, subject


def relations_agree(ontology: cervid.Ontology, size: int, seed: int) -> bool:
    reasoner, random = cervid.Reasoner(ontology), Random(seed)
    edges: list[Edge] = list(reasoner.relations().itertuples(index=False, name=None))
    listed, roles, classes = set(edges), sorted({role for _, role, _ in edges}), ontology.classes
    present = random.sample(edges, min(size, len(edges)))
    near = {miss for edge in present for miss in _near_misses(edge, reasoner.taxonomy(), roles, random)}
    blind = {(random.choice(classes), random.choice(roles), random.choice(classes)) for _ in range(size)}
    # The table has no row for owl:Thing or an unsatisfiable class.
    named = set(classes) - set(reasoner.taxonomy().unsatisfiable)
    sample = sorted(edge for edge in {*present, *near, *blind} if {edge[0], edge[2]} <= named)
    axioms = {f"SubClassOf(<{a}> ObjectSomeValuesFrom(<{r}> <{b}>))": (a, r, b) for a, r, b in sample}
    unproven = {axioms[axiom.text] for axiom in reasoner.entails(list(axioms)).unproven}
    wrong = [edge for edge in sample if (edge in listed) == (edge in unproven)]
    found = sum(edge in listed for edge in sample)
    counts = (len(edges), found, len(sample) - found, len(wrong))
    print_table(("relations", "sampled: present", "absent", "disagreements"), [[f"{count:,}" for count in counts]])
    for edge in wrong[:5]:
        print("listed, but not entailed:" if edge in listed else "entailed, but not listed:", *edge)
    return not wrong


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--sample", type=int, default=2000, help="rows of `relations` to start the sample from")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with workspace(options.shared) as space:
        edited_rules(space, options.runs)
        print()
        return int(not relations_agree(cervid.load(space.corpus("go-2013-07.obo")), options.sample, options.seed))


if __name__ == "__main__":
    sys.exit(main())
