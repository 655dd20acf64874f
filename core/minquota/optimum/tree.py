"""Depth-first branch and bound over the seats, a slice of work at a time."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from minquota.arrays import Bools
from minquota.measures import Axiom
from minquota.optimum.bound import Bounder, Opening
from minquota.optimum.branching import Experience, merit
from minquota.optimum.groups import Judge
from minquota.optimum.needs import Needs
from minquota.optimum.node import MARGIN, Branch, Node
from minquota.optimum.problem import Members

TRIALS = 6


@dataclass(frozen=True)
class Question:
    """Is there a committee with α at most `limit` that keeps `keeping` members of `anchor`?"""

    axiom: Axiom
    limit: Fraction
    anchor: Members = ()
    keeping: int = 0


class Tree:
    """Whatever it rules out for one question is ruled out for every stricter one."""

    def __init__(self, judge: Judge, question: Question, experience: Experience) -> None:
        self._judge, self._question = judge, question
        self._caps = judge.scale.caps(question.limit)
        self._bounder = Bounder(judge.task)
        self._earlier = experience
        self.experience = Experience.none(judge.problem.profile.candidate_count)
        self._anchored = np.zeros(judge.problem.profile.candidate_count, bool)
        self._anchored[list(question.anchor)] = True
        self.nodes = 0

    @property
    def work(self) -> float:
        return self._bounder.work + self._judge.work

    def explore(self, nodes: list[Node], work: float) -> tuple[Members | None, list[Node]]:
        """Stops at an answer, or after so much work. Returns it, and the nodes still open."""
        work += self.work
        stack = self._with_needs(nodes)
        while stack and self.work < work and not self._judge.task.should_stop:
            node, outer = stack.pop()
            if not self._has_room(node):
                continue
            needs = outer.narrowed(node)
            if needs.met:
                nodes = [*(waiting for waiting, _ in stack), node]
                members = self._completed(node.chosen)
                if not self._judge.violated(members, self._question.limit):
                    return members, nodes
                stack = self._with_needs(nodes)  # the judge has learnt of more groups
            elif opening := self._examine(node, needs):
                stack += [(child, needs) for child in self._children(opening, needs)]
        return None, [node for node, _ in stack]

    def _with_needs(self, nodes: list[Node]) -> list[tuple[Node, Needs]]:
        if not nodes:
            return []
        chosen = set.intersection(*(set(node.chosen) for node in nodes))
        present = {c for node in nodes for c in (*node.chosen, *node.free.tolist())}
        free = np.array(sorted(present - chosen), int)
        needs = Needs.of(self._judge, self._caps, tuple(chosen), free)
        self._bounder.work += 500 + (needs.voters.size + needs.approves.size) / 500
        return [(node, needs) for node in nodes]

    def _has_room(self, node: Node) -> bool:
        seats_left = self._judge.problem.seats - len(node.chosen)
        return max(0, self._still_to_keep(node)) <= seats_left <= len(node.free)

    def _still_to_keep(self, node: Node) -> int:
        return self._question.keeping - int(self._anchored[list(node.chosen)].sum())

    def _completed(self, chosen: Members) -> Members:
        """More members never make a group larger."""
        problem = self._judge.problem
        preferred = dict.fromkeys((*chosen, *self._question.anchor, *problem.most_approved))
        return tuple(sorted(list(preferred)[: problem.seats]))

    def _examine(self, node: Node, needs: Needs) -> Opening | None:
        self.nodes += 1
        if (to_keep := self._still_to_keep(node)) > 0:
            row = self._anchored[node.free] * ((1 + MARGIN) / to_keep)
            node = Node(
                node.chosen, node.free, np.vstack([node.rows, row]), node.point, node.branch
            )
        opening = self._bounder.examine(node, needs) if needs.seats_left else None
        if node.branch:
            self.experience.record(node.branch, opening)
        return opening

    def _children(self, opening: Opening, needs: Needs) -> list[Node]:
        """The last is explored first."""
        experience = self._earlier + self.experience
        ranking = experience.ranking(opening)
        if not len(ranking) or opening.elected.sum() == needs.seats_left:
            return [opening.node.deciding(opening.elected, opening.out)]
        free, point = opening.node.free, opening.node.point
        untried = [p for p in ranking[:TRIALS] if point[p] > 0.02 and not experience.knows(free[p])]
        for place in untried:
            children = self._split(opening, place)
            survivors = [child for child in children if self._survives(child, needs)]
            if len(survivors) < len(children):
                return survivors
        if untried:
            ranking = (self._earlier + self.experience).ranking(opening)
        return self._split(opening, ranking[0])

    def _survives(self, node: Node, outer: Needs) -> bool:
        if not self._has_room(node):
            return False
        needs = outer.narrowed(node)
        return needs.met or self._judge.task.should_stop or self._examine(node, needs) is not None

    def _split(self, opening: Opening, place: int) -> list[Node]:
        node, elected, out = opening.node, opening.elected, opening.out
        assert node.point is not None
        candidate, seat = int(node.free[place]), float(node.point[place])
        weaker = self._no_better_than(candidate)[node.free] & ~elected
        return [
            node.deciding(
                elected, out | weaker, Branch(candidate, False, seat, opening.spare_seats)
            ),
            node.deciding(
                elected | (node.free == candidate),
                out,
                Branch(candidate, True, 1 - seat, opening.spare_seats),
            ),
        ]

    def _no_better_than(self, candidate: int) -> Bools:
        """Those whose supporters all approve `candidate` too.

        Putting `candidate` in the seat of one of them leaves no voter worse off and makes no
        group larger than one that was there before, and the other branch has that committee.
        """
        return self._judge.problem.within(candidate) & (self._anchored <= self._anchored[candidate])
