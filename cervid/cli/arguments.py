"""The commands and their options."""

from __future__ import annotations

import argparse

from cervid import __version__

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

    command("classify", "print the class taxonomy")
    command("consistent", "say whether the ontology is consistent")
    return root


def _add_shared_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("files", nargs="+", metavar="FILE", help="documents in any syntax, read as one ontology; - is standard input")
    add("--catalog", metavar="FILE", help="an XML catalog that maps imported IRIs to files")
    add("--ignore-imports", action="store_true", help="go on without imports that cannot be resolved")
    add("-o", "--output", metavar="PATH", help="write the result here; replaced only on success")
    add("--format", choices=["tsv"], default="tsv", help="the format of the result (default: tsv)")
    add("--engine", default="native", help="native (default), souffle, souffle-compiled or pydatalog")
    add(
        "--rules", default="det-defn", metavar="NAME|FILE", help="a shipped rule set or a rule file (default: det-defn)"
    )
    add("--threads", type=_positive, metavar="N", help="default: one per processor")
    add("--strict", action="store_true", help="exit with 3 if the answer may be incomplete")
    add("--report", metavar="FILE", help="write timings and completeness as JSON")
    add("-q", "--quiet", action="store_true", help="no progress and no summary; warnings remain")


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1, got {text!r}")
    return int(text)
