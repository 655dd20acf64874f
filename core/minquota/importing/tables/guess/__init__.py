"""Guesses which rows of a table are ballots, where the votes are, and each column's role."""

from minquota.importing.contests import Answers, Question, pick_question
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.tables.guess.mark_roles import guess_mark_roles
from minquota.importing.tables.guess.roles import guess_name_roles
from minquota.importing.tables.guess.state import Guess
from minquota.importing.tables.guess.votes import find_questions
from minquota.importing.tables.rows import false_totals, may_end_in_totals, sort_rows, total_labels
from minquota.importing.tables.table import Table
from minquota.runtime.notice import NoticeKind, Remedy, shortlist

TAKEN_FOR_PRECINCT = NoticeKind(
    "taken-for-precinct",
    "Rows labelled {names:quoted-list} do not add up the others, so they are read as the ballots "
    "of a precinct of that name.",
    remedies=(Remedy("skip_rows"),),
)


def guess_table(table: Table, options: ReadOptions) -> Guess:
    """Rows that may be totals are held back at first: they would make marks look like numbers."""
    sort_rows(table, options)
    last = int(table.rows[-1])
    if last + 1 not in options.keep_rows and may_end_in_totals(table):
        table.take_for_totals(table.rows[-1:])
    guess = _guess_roles(table, options)
    if not len(ballots := false_totals(table, table.plan(guess.layout, guess.roles), last)):
        return guess
    table.restore(ballots)
    guess = _guess_roles(table, options)
    # Without ids, rows of a precinct called Total could also be totals that are wrong.
    for content in () if guess.having(Role.ID) else guess.at(guess.having(Role.PRECINCT)):
        if names := total_labels(content.column.texts):
            guess.doubts.append(TAKEN_FOR_PRECINCT(names=shortlist(sorted(names))))
    return guess


def _guess_roles(table: Table, options: ReadOptions) -> Guess:
    guess = Guess(table.body, options)
    if questions := find_questions(guess):
        _choose(guess, questions)
        in_marks = guess.question.layout is Layout.MARKS
    else:
        has_only_noes = options.layout is None and sum(each.marks for each in guess.contents) > 1
        is_told = options.layout is Layout.MARKS or Role.CANDIDATE in guess.roles.values()
        in_marks = is_told or has_only_noes
    if in_marks:
        guess_mark_roles(guess)
    else:
        guess_name_roles(guess)
    return guess


def _choose(guess: Guess, questions: list[Question]) -> None:
    """Where the user must choose, the strongest stands in, so that the dialog has roles to show."""
    guess.question = best = pick_question(questions)
    # Free text is no question, unless nothing is clearly better.
    offered = [each for each in questions if each.answers > Answers.STRAY or not best.beats(each)]
    # Outside a form, a column of single answers more likely describes the voter, as Town does.
    are_asked = guess.is_form or guess.options.contest is not None
    contests = [each for each in offered if are_asked or each.answers is Answers.SEVERAL]
    if len(contests) < 2 and best.beats_all(questions):
        return
    guess.questions, guess.question = offered, pick_question(offered, guess.options.contest)
    for other in (each for each in offered if each.titled):
        others = set(other.positions).difference(guess.question.positions)
        guess.roles |= dict.fromkeys(others, Role.IGNORE)
