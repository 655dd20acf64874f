"""The state of a guess at a table's layout and at its columns' roles."""

from collections.abc import Sequence

from minquota.importing.contests import Question
from minquota.importing.grid import Body
from minquota.importing.options import Layout, ReadOptions, Role
from minquota.importing.refusal import column_letter
from minquota.importing.tables.guess.content import Content
from minquota.importing.words import Topic, attribute_name
from minquota.runtime.notice import Notice, NoticeKind


class Guess:
    """A guess always ends with a role for each column, so that the dialog has one to show."""

    def __init__(self, body: Body, options: ReadOptions) -> None:
        self.body, self.options = body, options
        pairs = zip(body.headers, body.columns, strict=True)
        self.contents = [Content(*pair, options) for pair in pairs]
        self.roles = body.chosen_roles(options)
        attributes = options.attribute_names
        for position, content in self.undecided().items():
            if attribute_name(content.header) in attributes and content.topic is not Topic.PRECINCT:
                self.roles[position] = Role.IGNORE
        self.chosen = frozenset(self.roles)
        self.layout = Layout.MARKS
        self.doubts: list[Notice] = []
        self.asked: dict[int, tuple[NoticeKind, int | None]] = {}  # as `ask` takes them
        self.question = Question("", Layout.MARKS, ())  # that is read
        self.questions: list[Question] = []  # to choose from, if the table holds several contests
        self.graded = options.approve_top is not None or options.approve_from is not None
        # Whether a program wrote the rows as they came in, each with its time.
        self.is_form = any(content.times for content in self.contents)

    def name_for(self, positions: Sequence[int]) -> str:
        """For a question in these columns. Options store the name, so it is in no language."""
        headers = [self.contents[i].header or column_letter(i) for i in positions]
        return ", ".join(headers) if len(headers) <= 4 else f"{headers[0]} … {headers[-1]}"

    def at(self, positions: Sequence[int]) -> list[Content]:
        return [self.contents[position] for position in positions]

    def undecided(self) -> dict[int, Content]:
        return {i: content for i, content in enumerate(self.contents) if i not in self.roles}

    def having(self, role: Role) -> list[int]:
        return sorted(position for position, own in self.roles.items() if own is role)

    def assume(self, position: int, role: Role, doubt: NoticeKind | None = None) -> None:
        self.roles[position] = role
        if doubt:
            self.doubts.append(self.body.about(doubt, position))

    def ask(self, question: NoticeKind, position: int, entry: int | None = None) -> None:
        """Until the user answers, the column keeps its role or is ignored.

        `entry` is the ballot that raised the question, if one did.
        """
        self.asked.setdefault(position, (question, entry))
        self.roles.setdefault(position, Role.IGNORE)
