from typing import Annotated

import typer

from cdevo.cli import options as opt
from cdevo.cli.output import write
from cdevo.cli.sides import read_sides
from cdevo.errors import CdevoError
from cdevo.report.alloy import alloy_module
from cdevo.semantics.flatten import flatten
from cdevo.semantics.pairing import pair_up


@opt.comparing("abstract", "world")
def export(
    flags: opt.Flags,
    old: Annotated[str, typer.Argument(metavar="OLD", help="A file, - for standard input, or REV:PATH.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Likewise.")],
    scope: Annotated[int, typer.Option("-k", "--scope", min=1, metavar="N", help="The most objects.")] = 5,
    no_imports: opt.NoImports = False,
) -> None:
    """Write the CDDiff paper's Alloy module for two diagrams. It covers only the sealed world."""
    if flags.get("world", "sealed") != "sealed":
        raise CdevoError("export covers only the sealed world")
    diagrams = [side.diagram() for side in read_sides(old, new, not no_imports)]
    before, after = (flatten(diagram, flags.get("abstract")) for diagram in pair_up(diagrams[0], diagrams[1]))
    write(alloy_module(before, after, scope))
