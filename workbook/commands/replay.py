"""xlsolver replay"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from workbook.commands.messages import say, tell_ending
from workbook.commands.opening import Opened
from workbook.commands.options import calendar_of, with_working_days
from workbook.commands.output import LISTING_SUFFIXES, check_output_apart, write_listing
from workbook.files.saving import replacing
from workbook.loading.answers import Answers
from workbook.loading.purposes import TO_REPLAY
from workbook.loading.sources import Files
from workbook.results.columns import Listed, print_table
from workbook.results.comparison import GAINS, LOSSES, RULES, Comparison
from workbook.side_tables import SKUS
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.notices import Topic
from xlsolver.basics.words import listed


def run(
    paths: Sequence[Path],
    files: Files,
    answers: Answers,
    working_days: str | None,
    holidays: str | None,
    today: str | None,
    warm_up: int | None,
    skus: Sequence[str],
    output: Path | None,
    force: bool,
) -> int:
    file, *more = paths
    files = {SKUS: more, **files}
    check_output_apart(output, file, files, force, LISTING_SUFFIXES)
    opened = Opened.of(file, answers, files)
    settings = with_working_days(opened.sources.settings, working_days, holidays)
    loaded = opened.load(TO_REPLAY, calendar_of(settings, today))
    table = loaded.table
    # A replay of old sales is as good as one of new.
    notices = opened.notices.without(Topic.OLD_SALES)
    chosen = table.rows_of(skus, called="--sku")
    found = Comparison.of(loaded, warm_up, notices)
    if output is None:
        _print(found)
    elif output.suffix.lower() == ".xlsx":
        from workbook.report.replay_sheets import write_replay

        with replacing(output) as target:
            write_replay(target, found, chosen)
        say(f"Wrote {output}.")
    else:
        write_listing(output, {"Replay": found.columns()}, opened.file.book, table.decimal_mark)
    say(found.basis, *found.verdict)
    return tell_ending(notices)


def _print(found: Comparison) -> None:
    cost, fill, stock, orders = np.array(list(map(found.totals, RULES.values()))).T
    unit, names = found.business.time_unit, found.business.items.keys.names()
    print_table(
        [
            Listed("", as_texts(list(RULES))),
            Listed(f"cost/{unit}", cost, "0.00"),
            Listed("fill rate, %", (100 * fill).round(1)),
            Listed("mean stock value", stock, "0.00"),
            Listed("orders", orders),
        ]
    )
    for title, sign in (("Gain most", GAINS), ("Lose most", LOSSES)):
        shown = [f"{names[row]} ({sign * found.gain[row]:,.2f})" for row in found.most(sign, 3)]
        print(f"{title}, per {unit}: {listed(shown) or 'none'}.")
