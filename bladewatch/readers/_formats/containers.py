"""Open a file by what it holds, not by its name, and yield the tables inside."""

import codecs
import gzip
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from bladewatch._errors import FarmError
from bladewatch._farm.files import is_hidden
from bladewatch.readers._formats import limits
from bladewatch.readers._formats.delimited import open_delimited
from bladewatch.readers._formats.markup import declared_encoding, is_markup, markup_sheets
from bladewatch.readers._formats.netcdf import Site, open_netcdf
from bladewatch.readers._formats.parquet import open_parquet
from bladewatch.readers._formats.raw import HeaderScore, Heading, RawTable
from bladewatch.readers._formats.sheets import Rows, open_sheet
from bladewatch.readers._formats.text import copy_as_utf8, marked_encoding
from bladewatch.readers._formats.workbooks.reading import xls_sheets, zipped_sheets

_DOCUMENTS = {".doc", ".docx", ".gif", ".jpeg", ".jpg", ".kmz", ".md", ".pdf", ".png", ".pptx"}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_UNSUPPORTED = {
    b"GRIB": "GRIB. Download ERA5 as NetCDF or CSV",
    b"7z\xbc\xaf": "a 7z archive. Unpack it, or pack it as zip",
    b"Rar!": "a RAR archive. Unpack it, or pack it as zip",
    b"BZh9": "packed with bzip2. Unpack it, or pack it with gzip",
    b"\xfd7zXZ": "packed with xz. Unpack it, or pack it with gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or pack it with gzip",
}


@dataclass
class Opener:
    """Opens one of the farm's files. What it unpacks goes into `scratch`, under its own names."""

    scratch: Path
    score: HeaderScore
    encoding: str | None
    encoding_setting: str
    site: Site | None
    _packed_bytes: int = 0
    _unpacked_bytes: int = 0
    _members: int = 0

    def tables(self, name: str, path: Path) -> Iterator[RawTable]:
        """Each table can be loaded until the next is asked for."""
        self._packed_bytes = path.stat().st_size
        return self._tables(name, path, depth=0)

    def _tables(self, name: str, path: Path, depth: int) -> Iterator[RawTable]:
        with path.open("rb") as file:
            head = file.read(4096)
        text = head.decode(marked_encoding(head) or "latin-1", errors="replace")
        for magic, what in _UNSUPPORTED.items():
            if head.startswith(magic):
                raise FarmError(f"{name} is {what}.")
        if PurePosixPath(name).suffix.lower() in _DOCUMENTS:
            yield RawTable(name, Heading([]), lambda con, indexes: None, is_document=True)
        elif head.startswith(b"PAR1"):
            yield open_parquet(name, path)
        elif head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
            yield open_netcdf(name, path, self.site)
        elif head.startswith(b"\xd0\xcf\x11\xe0"):
            self._check_sheet_size(name, path.stat().st_size)
            yield from self._sheets(name, xls_sheets(name, path))
        elif head.startswith((b"\x1f\x8b", b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._archive(name, path, depth + 1, is_gzip=head.startswith(b"\x1f"))
        elif head[257:262] == b"ustar":
            raise FarmError(f"{name} is a tar archive. Unpack it, or pack it as zip.")
        elif is_markup(text):
            self._check_sheet_size(name, path.stat().st_size)
            with self._as_utf8(name, path, _known(declared_encoding(text))) as (copy, assumed):
                yield from self._sheets(name, markup_sheets(name, copy), assumed)
        else:
            with self._as_utf8(name, path, None) as (copy, assumed):
                yield open_delimited(name, copy, self.score, assumed)

    def _sheets(
        self, name: str, sheets: Iterator[tuple[str, Rows]], assumed_encoding: str = ""
    ) -> Iterator[RawTable]:
        for sheet, rows in sheets:
            if rows:
                yield open_sheet(f"{name}/{sheet}", rows, self.score, assumed_encoding)

    def _archive(self, name: str, path: Path, depth: int, is_gzip: bool) -> Iterator[RawTable]:
        if is_gzip:
            self._check_depth(name, depth)
            with gzip.open(path) as packed, self._unpacked(name, packed) as copy:
                yield from self._tables(name, copy, depth)
            return
        with _damage_reported(name):
            archive = zipfile.ZipFile(path)
        with archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            self._check_unpacked(name, self._unpacked_bytes + sum(m.file_size for m in members))
            if _WORKBOOK_PARTS & {member.filename for member in members}:
                self._check_sheet_size(name, sum(member.file_size for member in members))
                with _damage_reported(name):
                    yield from self._sheets(name, zipped_sheets(name, path, archive))
                return
            self._check_depth(name, depth)
            self._members += len(members)
            if self._members > limits.MAX_ARCHIVE_MEMBERS:
                raise FarmError(
                    f"{name} is over the limit of {limits.MAX_ARCHIVE_MEMBERS:,} files."
                )
            for member in sorted(members, key=lambda member: member.filename):
                inner = member.filename.replace("\\", "/")
                if is_hidden(inner):
                    continue
                with _damage_reported(f"{name}/{inner}"):
                    stream = archive.open(member)
                with stream, self._unpacked(f"{name}/{inner}", stream) as copy:
                    yield from self._tables(f"{name}/{inner}", copy, depth)

    @contextmanager
    def _scratch_file(self) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True) as folder:
            yield Path(folder) / "content"

    @contextmanager
    def _as_utf8(self, name: str, path: Path, declared: str | None) -> Iterator[tuple[Path, str]]:
        with self._scratch_file() as copy:
            encoding = declared or self.encoding
            yield copy, copy_as_utf8(name, path, copy, encoding, self.encoding_setting)

    @contextmanager
    def _unpacked(self, name: str, packed: IO[bytes] | gzip.GzipFile) -> Iterator[Path]:
        with self._scratch_file() as copy:
            with copy.open("wb") as output, _damage_reported(name):
                while block := packed.read(2**20):
                    self._unpacked_bytes += len(block)
                    self._check_unpacked(name, self._unpacked_bytes)
                    output.write(block)
            yield copy

    def _check_unpacked(self, name: str, size: int) -> None:
        by_ratio = max(self._packed_bytes * limits.MAX_UNPACKED_RATIO, limits.RATIO_FREE_BYTES)
        if size > min(by_ratio, limits.MAX_UNPACKED_BYTES):
            raise FarmError(
                f"{name} unpacks to more than the limit, which is {limits.MAX_UNPACKED_RATIO} "
                f"times its size and at most {limits.MAX_UNPACKED_BYTES // 2**30} GiB. If it is "
                "sound, unpack it yourself."
            )

    @staticmethod
    def _check_depth(name: str, depth: int) -> None:
        if depth > limits.MAX_ARCHIVE_DEPTH:
            raise FarmError(
                f"{name}: archives are nested beyond the limit of {limits.MAX_ARCHIVE_DEPTH}."
            )

    @staticmethod
    def _check_sheet_size(name: str, size: int) -> None:
        if size > limits.MAX_SHEET_BYTES:
            raise FarmError(
                f"{name} is over the limit of {limits.MAX_SHEET_BYTES // 2**30} GiB for a "
                "spreadsheet. Save it as CSV."
            )


def _known(encoding: str | None) -> str | None:
    try:
        return codecs.lookup(encoding).name if encoding else None
    except LookupError:
        return None


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise FarmError(f"{name} is a damaged or incomplete archive: {error}.") from None
    except RuntimeError as error:  # A password, or a method of packing that Python lacks.
        reason = "it needs a password" if "encrypted" in str(error) else str(error)
        raise FarmError(f"{name} cannot be unpacked: {reason}. Unpack it yourself.") from None
