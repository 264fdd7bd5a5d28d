"""answers.txt was written by --save-answers. Neither export can be read without it."""

import pytest

from tests.released.records import FORMAT_2, assert_same_rows, printed_for


@pytest.mark.parametrize(("command", "name"), [("solve", "export.txt"), ("forecast", "till.txt")])
def test_saved_answers_are_still_read(run, command, name):
    export = FORMAT_2 / name
    done = run(command, export, "--answers", FORMAT_2 / "answers.txt", "-o", "-")
    assert_same_rows(done.rows, printed_for(export, command))
