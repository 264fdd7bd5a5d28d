"""xlsolver replay"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from workbook.commands.messages import say, tell_errors
from workbook.commands.output import LISTING_SUFFIXES, check_output, write_listing
from workbook.commands.weekly import load_week
from workbook.files.saving import replacing
from workbook.loading.answers import SALES, STOCK_OUTS, SUPPLIERS, Answers
from workbook.loading.loader import REPLAY
from workbook.results.columns import Listed, print_table
from workbook.results.comparison import RULES, Comparison
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.notices import Topic
from xlsolver.basics.words import listed


def run(
    file: Path, sales: Path | None, stock_outs: Path | None, suppliers: Path | None,
    warm_up: int | None, skus: Sequence[str], output: Path | None, force: bool, answers: Answers,
) -> int:  # fmt: skip
    files = {SALES: sales, STOCK_OUTS: stock_outs, SUPPLIERS: suppliers}
    for source in (file, *files.values()):
        check_output(output, source, force, LISTING_SUFFIXES)
    week, loaded = load_week(file, answers, files, REPLAY)
    table = loaded.table
    assert week.sales
    # A replay of old sales is as good as one of new.
    week.account.notices = week.account.notices.without(Topic.OLD_SALES)
    chosen = table.rows_of(skus, called="--sku")
    found = Comparison.of(table, week.sales, warm_up, week.account)
    if output is None:
        _print(found)
    elif output.suffix.lower() == ".xlsx":
        from workbook.report.replay_sheets import write_replay

        with replacing(output) as target:
            write_replay(target, found, chosen)
        say(f"Wrote {output}.")
    else:
        write_listing(output, {"Replay": found.columns()}, loaded.book, table.decimal_mark)
    say(found.basis, *found.verdict)
    return tell_errors(None, table, week.account)


def _print(found: Comparison) -> None:
    cost, fill, stock, orders = np.array(list(map(found.totals, RULES.values()))).T
    unit, names = found.table.time_unit, found.table.keys.names()
    print_table(
        [
            Listed("", as_texts(list(RULES))),
            Listed(f"cost/{unit}", cost, "0.00"),
            Listed("fill rate, %", (100 * fill).round(1)),
            Listed("mean stock value", stock, "0.00"),
            Listed("orders", orders),
        ]
    )
    for title, sign in (("Gain most", 1), ("Lose most", -1)):
        shown = [f"{names[row]} ({sign * found.gain[row]:,.2f})" for row in found.most(sign, 3)]
        print(f"{title}, per {unit}: {listed(shown) or 'none'}.")
