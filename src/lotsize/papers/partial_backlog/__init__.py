"""Valliathal and Uthayakumar: stock-dependent demand, partial backlogging and discounting."""

from .._paper import Paper
from .._table import Table
from . import citations, claims, published, routes

PAPER = Paper(
    key="partial-backlog",
    number=3,
    title="Customers who may not wait",
    examples=[published.GROWING, published.CONSTANT],
    notation={
        "demand_rate": "a",
        "ordering_cost": "K",
        "unit_cost": "C",
        "holding_cost": "h",
        "selling_price": "P",
        "shortage_cost": "s",
        "lost_sale_cost": r"\pi",
        "impatience": r"\delta",
        "stock_sensitivity": r"\beta",
        "demand_growth": "b",
        "decay_rate": r"\theta",
        "discount_rate": r"\eta",
        "stock_time": "t_1",
        "cycle_time": "T",
        "profit_rate": "TP",
    },
    quantities={
        "T": "cycle_time",
        "t1": "stock_time",
        "t1_over_T": lambda model, result: result.stock_time / result.cycle_time,
        "TP": "profit_rate",
    },
    case=routes.case,
    routes=routes.routes,
    claims=claims.claims,
    caveat=citations.caveat,
    cite_table=citations.table,
    cite_findings=citations.findings,
    tables={
        "table-1": Table(
            caption=r"Example 1, with growing demand ($b = 3$). The discount rate $\eta$ varies."
        ),
        "table-2": Table(
            caption=r"Example 2, with constant demand ($b = 0$). The discount rate $\eta$ varies."
        ),
        "table-3": Table(
            caption=(
                r"Example 1, with growing demand. The impatience $\delta$ and the stock sensitivity"
                r" $\beta$ vary."
            ),
            constants={"eta": "0.01"},
        ),
        "table-4": Table(
            caption=(
                r"Example 2, with constant demand. The impatience $\delta$ and the stock"
                r" sensitivity $\beta$ vary. In our copy the values of these two stand under each"
                " other's heading, and we have put them back."
            ),
            constants={"eta": "0.01"},
        ),
    },
    headings={
        "eta": r"\eta",
        "delta": r"\delta",
        "beta": r"\beta",
        "T": "T",
        "t1": "T_1",
        "t1_over_T": "T_1/T",
        "TP": "TP",
    },
    meanings={
        "T": "the cycle T",
        "t1": "the time with stock",
        "t1_over_T": "the share of the cycle with stock",
        "TP": "the profit TP",
    },
    unclear=[
        (
            "Most displayed equations are badly scanned. We pieced them together from the legible"
            " parts, and checked that (14) and (15), as we read them, are the slopes of (11)."
        ),
        (
            "In the purchase costs (5) and (6), our copy has the selling price $P$ where the unit"
            " cost $C$ belongs. Equations (11), (14) and (15) have $C$, and so do we."
        ),
        (
            "The discount factors in (5) and (6) are hard to read. We take the stock to be bought"
            " at time 0 and the backlog at time $T$, as (14) and (15) imply."
        ),
        (
            "The sign between the two terms of (15) is unclear. We read a plus, which the function"
            " $F$ in the proof of Proposition 2 has."
        ),
        (
            r"Our copy does not tell $<$ from $\le$ reliably, so the list of symbols does not show"
            " whether a cycle may have no shortage. We go by the proof of Proposition 1, which"
            " calls $t_1 = T$ a contradiction."
        ),
        "The last sentence of the proof of Proposition 1 has its inequality reversed.",
        (
            "Some inputs and times in Tables 3 and 4 have no decimal point. The cells around them"
            " show where it goes."
        ),
        r"Table 4 lists the values of $\beta$ under $\delta$, and those of $\delta$ under $\beta$.",
    ],
    open_question=(
        "We do not know how the printed policies arose. They do not solve the paper's own"
        " conditions (14) and (15). Each printed profit is a little above the model's profit for a"
        " policy whose times are whole tenths, but in Tables 1, 3 and 4 that often takes another"
        " policy or input than the row shows. No reading gives a profit to its last digit. As we"
        " read them, nearly all the policies are the best in tenths among cycles no longer than"
        " their own, but the paper states no such limit."
    ),
    open_section="Where the differences come from",
)
