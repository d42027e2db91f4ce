"""instances."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cervid._text import counted
from cervid.cli.arguments import SYNTAXES, YES, Commands

if TYPE_CHECKING:
    from cervid.cli.session import Session


def register(commands: Commands) -> None:
    add = commands.add_table("instances", instances, "print the instances of a class expression").add_argument
    add("--query", required=True, metavar="EXPR", help=SYNTAXES)


def instances(session: Session) -> int:
    from cervid.owl.writers.triples import named_columns, text_column

    answer = session.reasoner.query(session.options.query)
    names = answer.instances()
    named = named_columns("individual", names, session.style)
    session.write_table({"individual": named["individual"], "similarity": text_column([1.0] * len(names))} | named)
    return session.finish(YES, counted(len(names), "instance"), answer.completeness)
