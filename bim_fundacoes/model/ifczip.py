"""The model inside an .ifczip, as the reader and the writer must both find it."""

import io
import lzma
import zipfile
import zlib

ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, RuntimeError)
"""What `zipfile` raises on an archive that is cut, garbled, encrypted or packed in a way that it does not know."""


def archive_of(data: bytes) -> zipfile.ZipFile | None:
    """None unless the content is a zip, whatever the file is called."""
    return zipfile.ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None


def packed_models(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """Its .ifc files, without the shadow of each that macOS adds."""
    return [
        member
        for member in archive.infolist()
        if member.filename.lower().endswith(".ifc") and not member.filename.rpartition("/")[2].startswith("._")
    ]


def unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Never inflates more than the size that the archive declares."""
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)
