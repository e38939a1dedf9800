"""Binary formats that are not read: how each is known, and what to export in its place."""

import re
from pathlib import Path

_TO_TEXT = "export it as CSV or other text"
_UNPACK = "unpack it first; only gzip and zip are read as they are"
# Each has a pattern for the first bytes, or one for the suffix where the bytes tell nothing.
_KNOWN = (
    (rb'"?TOB[123]', "", "a Campbell Scientific TOB file", "convert it to TOA5 with CardConvert"),
    (rb"MDF  |UnFinMF", "", "an ASAM MDF file", "export it as CSV, MATLAB or Parquet"),
    (rb"CDF[\x01\x02\x05]", "", "a NetCDF file", "export it as CSV or Parquet"),
    (rb"\x89HDF", "", "an HDF5 or NetCDF-4 file, but no HAWC2 time series", _TO_TEXT),
    (rb"TDSh", "", "the index of a TDMS file", "name the .tdms file beside it"),
    (rb"\|CF,", "", "an imc FAMOS file", "export it as CSV or MATLAB"),
    (rb"MULTI_STREAM_FILE", "", "a Dewesoft file", "export it as CSV, MATLAB or TDMS"),
    (rb"FORMAT\0{26}BINARY", "", "an RPC III file", _TO_TEXT),
    (rb"ARROW1|FEA1", "", "an Arrow or Feather file", "save it as Parquet or CSV"),
    (rb"SQLite format 3", "", "an SQLite database", "export the table as CSV"),
    (rb"....Standard (Jet|ACE) DB", "", "an Access database", "export the table as CSV"),
    (rb"\x80[\x02-\x05]", "", "a Python pickle", "save it as CSV, Parquet or .npy"),
    (rb"%PDF-", "", "a PDF document", "copy its table into a spreadsheet"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "", "a picture", "its numbers are needed"),
    (rb"RIFF....WAVE", "", "a WAV file", _TO_TEXT),
    (rb"BZh[1-9]1AY", "", "a bzip2 archive", _UNPACK),
    (rb"\xfd7zXZ", "", "an xz archive", _UNPACK),
    (rb"7z\xbc\xaf", "", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "", "a RAR archive", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "", "a Zstandard archive", _UNPACK),
    (rb".{257}ustar", "", "a tar archive", _UNPACK),
    (rb"\x1f\x8b|PK\x03\x04", "", "an archive within an archive", "unpack the outer one first"),
    (rb"", r"\.(rld|rwd)", "a raw NRG logger file", "export it as text with NRG's software"),
    (rb"", r"\.windog", "a Windographer workbook", "export its time series as text"),
    (rb"", r"\.(dxd|dxz|d7d)", "a Dewesoft file", "export it as CSV, MATLAB or TDMS"),
    (rb"", r"\.tdx", "the data of a DIAdem file", "save it as TDMS"),
    (rb"", r"\.bts", "a TurbSim wind field", "name the output of a simulation"),
    (rb"", r"\.sim", "an OrcaFlex simulation", "export its time histories as CSV or xlsx"),
    (rb"", r"\.bin", "a binary file of no known layout, perhaps HBM catman's", _TO_TEXT),
)


def unread_format(head: bytes, path: Path) -> str | None:
    """What to tell of a file that starts with `head`, if it is of a format that is not read."""
    if b"\0" not in head and not head.startswith(b"%PDF-"):
        return None  # a heading may well start as a signature does
    for signature, suffix, name, advice in _KNOWN:
        named = not suffix or re.fullmatch(suffix, path.suffix.lower())
        if named and re.match(signature, head, re.DOTALL):
            return f"this is {name}, which is not read; {advice}"
    return None
