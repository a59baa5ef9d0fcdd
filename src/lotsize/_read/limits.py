"""How large an input may be, so that a huge file is refused before it fills the memory."""

MEGABYTE = 10**6
MOST_BYTES = 250 * MEGABYTE
MOST_ROWS = 2_000_000
MOST_CELLS = 50_000_000
HEADER_WITHIN = 100  # the header must be within so many rows of the top
SAMPLE_ROWS = 1000  # these show what a column holds

# A printed table is small, and each of its rows costs a solve.
MOST_PRINTED_BYTES = 20 * MEGABYTE
MOST_PRINTED_ROWS = 2_000
MOST_PRINTED_COLUMNS = 200


def require_within_limits(*, rows: int, cells: int) -> None:
    """Refuse a file that has too many rows or cells. Its header is allowed for."""
    if rows > MOST_ROWS + 1:
        raise ValueError(f"the input is past the limit of {MOST_ROWS:,} rows; split it")
    if cells > MOST_CELLS:
        raise ValueError(f"the input is past the limit of {MOST_CELLS:,} cells; split it")


def require_printed_size(*, rows: int, columns: int) -> None:
    """Refuse a printed table that has too many rows or columns."""
    if rows > MOST_PRINTED_ROWS:
        raise ValueError(f"a printed table may have {MOST_PRINTED_ROWS:,} rows, not {rows:,}")
    if columns > MOST_PRINTED_COLUMNS:
        raise ValueError(
            f"a printed table may have {MOST_PRINTED_COLUMNS} columns, not {columns:,}"
        )
