"""Reads the export of any platform, from what its layout says about it."""

from dataclasses import replace

import numpy as np

from minquota.importing.contests import Question, announce_question, pick_question
from minquota.importing.grid import Body, Plan, row_numbers
from minquota.importing.numbers import whole_number
from minquota.importing.options import Layout, Role
from minquota.importing.platforms.layout import Platform, describe
from minquota.importing.reading import Reading, Voting
from minquota.importing.refusal import Refusal
from minquota.importing.tables.loading import is_table, load_grid
from minquota.importing.tables.read.table import read_table
from minquota.importing.tables.rows import false_totals
from minquota.importing.tables.table import Table
from minquota.model.contest import Candidate, Contest
from minquota.runtime.notice import NoticeKind, Remedy

APPROVALS_DIFFER = NoticeKind(
    "approvals-differ",
    "Column {label} gives another number of approvals than was read: {rows}. If the signs mean "
    "the opposite, say so.",
    remedies=(Remedy("yes_marks"), Remedy("no_marks")),
)


def recognise(platform: Platform, reading: Reading) -> bool:
    """False if the user chose a header row, or a layout that this export does not have."""
    options = reading.options
    fits = options.header_row is None
    if platform.only_with_layout is not None:
        fits = options.layout is platform.only_with_layout and not options.header_row
        fits &= not options.columns
    if not fits or (platform.is_recent and options.earlier_release) or not is_table(reading):
        return False
    table = _table(platform, reading)
    return bool(table and options.layout in (None, *(each.layout for each in table.questions)))


def _table(platform: Platform, reading: Reading) -> Table | None:
    grid, options = load_grid(reading), reading.options
    key = (grid, options.skip_rows, options.keep_rows, options.earlier_release)
    return reading.file.kept(platform.name, key, lambda: describe(platform, grid, options))


def read(platform: Platform, reading: Reading) -> Contest:
    known = _table(platform, reading)
    assert known is not None
    table, chosen = replace(known), known.body.chosen_roles(reading.options)
    reading.grid, reading.ballot_rows = table.grid, table.rows
    question = _choose(reading, table, chosen)
    reading.plan = plan = _plan(table, question, chosen)
    kept = np.array(reading.options.keep_rows, np.intp) - 1
    table.restore(np.union1d(false_totals(table, plan), kept))
    table.title, body = table.title or question.name, table.body
    if question.voting is Voting.RANKS:
        reading.top_ranks()
    elif question.voting is Voting.SCORES:
        reading.lowest_score()
    contest = read_table(reading, table, body, plan, body.label)
    if (position := table.column(platform.approvals_in_row)) is not None:
        _check_approvals_in_rows(reading, body, position, contest)
    if (position := table.column(platform.titles_in)) is None:
        return contest
    ids, names = (body.columns[i].as_texts(slice(None)) for i in (question.positions[0], position))
    titles = {key: Candidate(name, key) for key, name in zip(ids, names, strict=True) if name}
    return replace(contest, candidates=tuple(titles.get(c.name, c) for c in contest.candidates))


def _choose(reading: Reading, table: Table, chosen: dict[int, Role]) -> Question:
    """The only question is read, or the only one that allows several answers."""
    options = reading.options
    if names := tuple(sorted(position for position, role in chosen.items() if role is Role.NAMES)):
        own = Question("", Layout.LIST if len(names) == 1 else Layout.CHOICES, names)
        in_names = (question for question in table.questions if question.layout is not Layout.MARKS)
        return next((question for question in in_names if question.positions == names), own)
    marked = {position for position, role in chosen.items() if role is Role.CANDIDATE}
    questions = [
        question
        for question in table.questions
        if marked & set(question.positions) or set(question.positions) - set(chosen)
        if options.layout in (None, question.layout)
    ]
    if options.contest is None:
        questions = [q for q in questions if marked & set(q.positions)] or questions
    if len(questions) < 2 and not (questions and questions[0].name and options.contest):
        return questions[0] if questions else Question("", Layout.MARKS, ())
    question = pick_question(questions, options.contest)
    announce_question(reading, questions, question, len(table.rows))
    return question


def _plan(table: Table, question: Question, chosen: dict[int, Role]) -> Plan:
    """The user's column for a role replaces the platform's."""
    roles = {i: role for i, role in table.roles.items() if role not in chosen.values()}
    roles = {i: r for i, r in roles.items() if r is not Role.PRECINCT or table.answers(i).distinct}
    votes = Role.CANDIDATE if question.layout is Layout.MARKS else Role.NAMES
    plan = table.plan(question.layout, roles | dict.fromkeys(question.positions, votes) | chosen)
    return replace(plan, between_names=question.between_names, question=question.name)


def _check_approvals_in_rows(reading: Reading, body: Body, position: int, contest: Contest) -> None:
    cells, options = body.columns[position], reading.options
    stated = np.array([whole_number(text) or 0 for text in cells.texts])[cells.codes]
    differing = body.rows[stated != contest.ballots.marks.sizes()]
    is_users_own = options.columns or options.yes_marks or options.approve_from not in (None, 1)
    if len(differing) and not is_users_own:
        cause = APPROVALS_DIFFER(label=body.label(position), rows=row_numbers(differing))
        if 2 * len(differing) > len(body):
            raise Refusal(cause)
        reading.doubt(cause)
