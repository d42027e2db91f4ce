"""The commands and their options."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Sequence

from cervid import __version__
from cervid.owl.writers.formats import HIERARCHY_FORMATS, TABLE_FORMATS, TRIPLE_FORMATS

_CHECKS = ("unsatisfiable", "new-equivalences")
_ANSWERS = ("equivalent", "superclass", "subclass", "instance")
_EXITS = """exit status: 0 done, or yes; 1 no (such as an inconsistent ontology); 2 bad input or usage;
3 with --strict, the answer may be incomplete"""


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(
        prog="cervid",
        description="An OWL reasoner whose calculus is a Datalog file.",
        epilog=_EXITS,
        allow_abbrev=False,
    )
    root.add_argument("--version", action="version", version=f"cervid {__version__}")
    commands = root.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, epilog=_EXITS, allow_abbrev=False)
        _add_shared_options(added)
        return added

    classify = command("classify", "print the class taxonomy")
    _add_row_options(classify, HIERARCHY_FORMATS)
    classify.add_argument(
        "--fail-on",
        type=_some_of(_CHECKS),
        action="extend",
        default=[],
        metavar="CHECKS",
        help=f"exit with 1 and write nothing if the result has any of: {','.join(_CHECKS)}",
    )
    _add_row_options(command("realize", "print each individual's direct types"), TRIPLE_FORMATS)
    _add_format(command("consistent", "say whether the ontology is consistent"), ["tsv"])

    entails = command("entails", "say whether axioms follow from the ontology")
    _add_format(entails, ["tsv"])
    entails.add_argument(
        "--axiom", action="append", default=[], metavar="TEXT", help="in functional or Manchester syntax"
    )
    entails.add_argument("--axioms", action="append", default=[], metavar="FILE", help="an ontology, or just axioms")

    query = command("query", "print the classes around a class expression, and its instances")
    query.add_argument("expression", metavar="EXPR", help="in functional or Manchester syntax")
    _add_table_options(query)
    query.add_argument(
        "--direct", action="store_true", help="only the nearest classes, and the instances of no subclass"
    )
    query.add_argument("--show", type=_some_of(_ANSWERS), default=_ANSWERS, help=f"some of: {','.join(_ANSWERS)}")

    properties = command("properties", "print the hierarchy of the object properties")
    _add_row_options(properties, HIERARCHY_FORMATS)
    properties.add_argument("--data", action="store_true", help="of the data properties instead")

    assertions = command("assertions", "print the property assertions and equalities that follow")
    _add_table_options(assertions)
    assertions.add_argument("--property", action="append", metavar="P", help="only this one; may be repeated")

    profile = command("profile", "print the constructs that the ontology uses")
    _add_format(profile, TABLE_FORMATS)
    profile.add_argument("--outside", action="store_true", help="print the axioms outside OWL 2 EL instead")
    return root


def _add_shared_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("files", nargs="+", metavar="FILE", help="documents in any syntax, read as one ontology; - is standard input")
    add("--catalog", metavar="FILE", help="an XML catalog that maps imported IRIs to files")
    add("--ignore-imports", action="store_true", help="go on without imports that cannot be resolved")
    add("-o", "--output", metavar="PATH", help="write the result here; replaced only on success")
    add("--engine", default="native", help="native (default), souffle, souffle-compiled or pydatalog")
    add(
        "--rules", default="det-defn", metavar="NAME|FILE", help="a shipped rule set or a rule file (default: det-defn)"
    )
    add("--logic", choices=["el"], default="el", help="the logic to reason in (default: el)")
    add("--threads", type=_positive, metavar="N", help="default: one per processor")
    add("--strict", action="store_true", help="exit with 3 if the answer may be incomplete")
    add("--report", metavar="FILE", help="write timings and completeness as JSON")
    add("-q", "--quiet", action="store_true", help="no progress and no summary; warnings remain")


def _add_format(command: argparse.ArgumentParser, formats: Sequence[str]) -> None:
    command.add_argument("--format", choices=formats, help=f"default: as the extension of -o says, else {formats[0]}")
    command.set_defaults(formats=formats)


def _add_table_options(command: argparse.ArgumentParser, formats: Sequence[str] = TABLE_FORMATS) -> None:
    _add_format(command, formats)
    command.add_argument("--labels", action="store_true", help="add the labels of the names")
    command.add_argument("--curies", action="store_true", help="shorten IRIs with prefixes")


def _add_row_options(command: argparse.ArgumentParser, formats: Sequence[str]) -> None:
    _add_table_options(command, formats)
    command.add_argument("--only-inferred", action="store_true", help="leave out rows that are axioms, or trivial")


def _some_of(known: Sequence[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        words = [word.strip() for word in text.split(",")]
        if unknown := [word for word in words if word not in known]:
            raise argparse.ArgumentTypeError(f"unknown value {unknown[0]!r}; choose from {', '.join(known)}")
        return words

    return parse


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1, got {text!r}")
    return int(text)
