"""Every format that can be read. To add one, add an entry to the table below."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from . import read_text
from .sheet import RawRows, ReadOptions
from .workbooks import ods, xls, xlsx
from .workbooks.book import read_workbook


@dataclass(frozen=True, kw_only=True)
class InputFormat:
    """A kind of file, known by its bytes, since standard input has no name to go by."""

    fits: Callable[[bytes], bool]
    read: Callable[[bytes, ReadOptions], RawRows]


# The first entry that fits is used. Text fits any file, so it comes last.
INPUT_FORMATS = {
    "ods": InputFormat(fits=ods.fits, read=partial(read_workbook, ods.open_sheets)),
    "xlsx": InputFormat(fits=xlsx.fits, read=partial(read_workbook, xlsx.open_sheets)),
    "xls": InputFormat(fits=xls.fits, read=partial(read_workbook, xls.open_sheets)),
    "text": InputFormat(fits=lambda data: True, read=read_text.read),
}
