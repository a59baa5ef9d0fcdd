"""A LaTeX tabular as a grid. pylatexenc parses it, and knows the symbols.

A macro that we don't know stays in its cell, which then can't be read.
"""

import re
from functools import cache
from typing import Any

from ..grid import Grid, Row, cell_at, wide

# The arguments of each macro, as pylatexenc writes them. These show nothing that we need.
_LAYOUT = {
    "": "hline centering raggedright raggedleft arraybackslash strut relax noindent protect quad"
    " qquad hfill left right big bigl bigr displaystyle textstyle boldmath unboldmath bf it rm em"
    " bfseries itshape tiny scriptsize footnotesize small normalsize large endhead endfirsthead"
    " endfoot endlastfoot morecmidrules smallskip medskip bigskip nobreak ! -",
    "[": "toprule midrule bottomrule addlinespace bigstrut hdashline footnotemark pagebreak",
    "{": "label cline hhline Xhline noalign phantom hphantom vphantom tnote textsuperscript ref"
    " cite SetCell arrayrulecolor",
    "*{": "hspace vspace",
    "[{": "rowcolor cellcolor color footnote cmidrule cdashline",
    "{{": "setlength addtolength",
    "[{{": "rule",
    "{{{": "specialrule",
    "*{[{": "renewcommand newcommand",
}
# These show their last argument.
_WRAPPERS = {
    "{": "url text textbf textit textrm textsf texttt textsc textnormal emph underline mbox hbox"
    " rlap llap mathrm mathbf mathit mathsf mathcal boldsymbol bm pmb operatorname ensuremath",
    "*[{": "makecell thead shortstack num tablenum si unit caption section subsection",
    "[{{": "href textcolor colorbox parbox rotatebox scalebox",
    "{[[{": "raisebox",
    "*{{{": "resizebox",
    "{{{": "multicolumn",
    "[{[{[{": "multirow",
}
_FRACTIONS = ("frac", "dfrac", "tfrac", "nicefrac", "sfrac")
_QUANTITIES = ("SI", "qty")
_SYMBOLS = {"percent": "%", "textminus": "−", "euro": "€", "newline": " ", "\\": " "}
_TABULARS = {"tabular": "[{", "array": "[{", "longtable": "[{", "tblr": "[{", "NiceTabular": "[{"}
_TABULARS |= dict.fromkeys(("supertabular", "xtabular", "tabu", "longtblr"), "[{")
_TABULARS |= dict.fromkeys(("tabular*", "tabularx", "tabulary", "xltabular"), "{[{")

_ROW = re.compile(r"&.*(\\\\|\\tabularnewline)|\\begin\s*\{(tabular|longtable|array)")
_MARK_BETWEEN_COLUMNS = re.compile(r"[@!<>]\s*\{\s*\$?\s*([.,]|\\cdot|\\%)\s*\$?\s*\}")
# These would mislead the parser: the round brackets of \cmidrule, and maths set by a column.
_NOT_PARSED = re.compile(r"(?<=\\cmidrule)\s*(\[[^]]*\])?\s*\([^()]*\)|[<>]\{\$\}")
_BARE_PER_CENT = re.compile(r"(?<=\d)%(?= *(&|\\\\))")  # it is surely no comment
_LONGEST_TEXT = 500_000  # characters


def grid_of(text: str) -> Grid | None:
    """The text around the tabulars, and then their rows. It is None if the text is not LaTeX."""
    if not _ROW.search(text[:_LONGEST_TEXT]):
        return None
    if len(text) > _LONGEST_TEXT:
        raise ValueError(f"a table in LaTeX may have {_LONGEST_TEXT:,} characters")
    if mark := _MARK_BETWEEN_COLUMNS.search(text):
        raise ValueError(
            f"the tabular's {mark[0]} sets a part of each number between its columns; give each"
            " number whole, in one cell"
        )
    try:
        return _parsed(text)
    except RecursionError:
        raise ValueError("the LaTeX has braces nested too deeply; look for an open one") from None


def _parsed(text: str) -> Grid:
    from pylatexenc.latexwalker import LatexWalker

    text = _BARE_PER_CENT.sub(r"\\%", _NOT_PARSED.sub("", text))
    nodes, _, _ = LatexWalker(text, latex_context=_context()).get_latex_nodes()
    tabulars = _outermost(nodes, _TABULARS)
    found = [node for name in ("caption", "footnote") for node in _outermost(nodes, [name])]
    captions = [_text(_arguments(node)) for node in found]
    captions += [_text(_arguments(one)[:1]) for one in tabulars if _name(one) == "longtblr"]
    around = _text(nodes, skip=_TABULARS).splitlines() if tabulars else []
    rows: list[Row] = []
    for body in [one.nodelist for one in tabulars] or [nodes]:
        rows = _joined(rows, _rows(body))
    return Grid(
        rows=[[line] for line in map(_tidy, [*captions, *around]) if line] + rows, separator="&"
    )


def _joined(earlier: list[Row], later: list[Row]) -> list[Row]:
    """One tabular under another, or beside it if it has further columns for the very same rows."""
    left, right = ([row for row in rows if any(row)] for rows in (earlier, later))
    is_full = all(len({len(row) for row in rows}) == 1 for rows in (left, right))
    has_same_rows = [row[0] for row in left] == [row[0] for row in right]
    if is_full and has_same_rows and set(left[0][1:]).isdisjoint(right[0][1:]):
        return [[*first, *second[1:]] for first, second in zip(left, right, strict=True)]
    return earlier + later


@cache
def _context() -> Any:
    from pylatexenc import latexwalker
    from pylatexenc.macrospec import EnvironmentSpec, MacroSpec

    specs = [*_LAYOUT.items(), *_WRAPPERS.items()]
    specs += [("{{", " ".join(_FRACTIONS)), ("[{{", " ".join(_QUANTITIES)), ("[", "tabularnewline")]
    context = latexwalker.get_default_latex_context_db()
    context.add_context_category(
        "tables",
        macros=[MacroSpec(name, arguments) for arguments, some in specs for name in some.split()],
        environments=[EnvironmentSpec(name, arguments) for name, arguments in _TABULARS.items()],
        prepend=True,
    )
    return context


def _name(node: Any) -> str:
    """The name of a macro, an environment or a special character."""
    kinds = ("macroname", "environmentname", "specials_chars")
    return next((getattr(node, kind) for kind in kinds if hasattr(node, kind)), "")


def _arguments(node: Any) -> list[Any]:
    return list(node.nodeargd.argnlist) if getattr(node, "nodeargd", None) else []


def _outermost(nodes: list[Any], names: Any) -> list[Any]:
    """The nodes that have one of some names, and are not inside another such."""
    found = []
    for node in filter(None, nodes):
        inside = [*_arguments(node), *getattr(node, "nodelist", [])]
        found += [node] if _name(node) in names else _outermost(inside, names)
    return found


def _rows(nodes: list[Any]) -> list[Row]:
    """A cell that spans several columns stands in the first. One that spans rows stands in each."""
    cells: list[list[list[Any]]] = [[[]]]  # the nodes of each cell of each row
    for node in nodes:
        if _name(node) in ("\\", "tabularnewline"):
            cells.append([[]])
        elif _name(node) == "&":
            cells[-1].append([])
        else:
            cells[-1][-1].append(node)

    rows: list[Row] = []
    tall = []
    for number, cells_of_row in enumerate(cells):
        row: Row = []
        for cell in cells_of_row:
            text = _tidy(_text(cell))
            if height := _span(cell, "multirow"):
                tall.append((number, len(row), height, text))
            width = max(_span(cell, "multicolumn"), 1)
            row += [wide(text, width), *[""] * (width - 1)] if width > 1 else [text]
        rows.append(row)
    for number, column, height, text in tall:
        step = 1 if height > 0 else -1  # with a negative count, it stands in the last of its rows
        for other in range(number + step, number + height, step):
            if not 0 <= other < len(rows) or cell_at(rows[other], column):
                break
            if any(rows[other]) and column < len(rows[other]):
                rows[other][column] = text
    return rows


def _span(cell: list[Any], macro: str) -> int:
    """The count in a cell's multirow or multicolumn, or 0 if it has none."""
    counts = [one for node in _outermost(cell, [macro]) for one in _arguments(node) if one]
    texts = (_text([count]).strip() for count in counts)
    return next((int(float(one)) for one in texts if re.fullmatch(r"-?\d{1,3}(\.\d*)?", one)), 0)


def _text(nodes: list[Any], *, skip: Any = ()) -> str:
    return "".join(_text_of_one(node, skip) for node in nodes if node and _name(node) not in skip)


def _text_of_one(node: Any, skip: Any) -> str:
    name = _name(node)
    arguments = _arguments(node)
    if hasattr(node, "nodelist"):
        return _text(node.nodelist, skip=skip)
    if not name:  # plain characters, or a comment
        return str(getattr(node, "chars", ""))
    if name == "caption" or any(name in some.split() for some in _LAYOUT.values()):
        return ""
    if any(name in some.split() for some in _WRAPPERS.values()):
        return _text(arguments[-1:], skip=skip)
    if name in (*_FRACTIONS, *_QUANTITIES):
        joiner = "/" if name in _FRACTIONS else " "
        return " " + joiner.join(_text([one]) for one in arguments[-2:])
    if len(arguments) > 1 and name not in _SYMBOLS:  # such as a link, which is no symbol
        return f"\\{name} {_text(arguments, skip=skip)}"
    return _SYMBOLS.get(name) or _symbols().node_to_text(node) or node.latex_verbatim()


@cache
def _symbols() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text

    return LatexNodes2Text()


def _tidy(text: str) -> str:
    return " ".join(text.split())
