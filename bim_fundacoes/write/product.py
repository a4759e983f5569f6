"""How the program signs what it writes."""

from importlib import metadata

PRODUCT = "bim_fundacoes"


def version() -> str:
    """The installed version; a checkout that was never installed has none."""
    try:
        return metadata.version(PRODUCT)
    except metadata.PackageNotFoundError:
        return "unknown"
