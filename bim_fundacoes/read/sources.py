"""The files that a site was read from, each with its checksum."""

import hashlib
from collections.abc import Iterator
from pathlib import Path

from bim_fundacoes.model.job import Source, SourceRole
from bim_fundacoes.read import limits
from bim_fundacoes.read.piles.offer import SHIPPED
from bim_fundacoes.read.project import Project, beside
from bim_fundacoes.read.text import read_bytes


def sources_of(parts: Project) -> tuple[Source, ...]:
    """Of a project that was read without fault. A file that serves twice is listed in each of its roles."""
    return tuple(
        Source(role, name, hashlib.sha256(read_bytes(path, limits.MODEL_BYTES)).hexdigest(), path)
        for role, name, path in dict.fromkeys(_files(parts))
    )


def _files(parts: Project) -> Iterator[tuple[SourceRole, str, Path]]:
    """Keep-outs that are drawn are in the lot's file. Catalogues are not read when the piles are given."""
    yield "project", parts.file.name, parts.file
    named: list[tuple[SourceRole, str | None]] = [
        ("model", parts.model_as_written),
        ("loads", parts.loads.file if parts.loads else None),
    ]
    named += [("spt", name) for name in (parts.soil.spt if parts.soil else ())]
    named.append(("lot", parts.lot.file if parts.lot else None))
    yield from ((role, name, beside(parts.file, name)) for role, name in named if name)
    if parts.settings and not parts.settings.piles.given:
        for name in parts.settings.piles.catalogues:
            yield "catalogue", name, SHIPPED.get(name) or beside(parts.file, name)
