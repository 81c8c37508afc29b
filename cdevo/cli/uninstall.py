from cdevo.cli.install import Global, apply
from cdevo.git import setup


def uninstall(everywhere: Global = False) -> None:
    """Undo `cdevo install`."""
    apply(setup.uninstall, everywhere)
