"""What `exact` does on a problem with rules."""

import math
from collections.abc import Generator

from tspmeta._driver.ruled_view import RuledView
from tspmeta._methods.strong.ruled import free_order
from tspmeta._methods.strong.ruled.beams import Beams, set_up_seconds
from tspmeta._methods.strong.ruled.free_order import PlainSearch
from tspmeta._methods.strong.ruled.plan import Plan

_WIDENING = 8
# Up to here the optimum without the rules comes quickly, and it may happen to keep them.
_MOST_CITIES_FOR_RELAXED_PROOF = 100
_RELAXATION_SHARE = 0.15
_PROOF_SHARE = 0.5


def prove_with_rules(
    search: RuledView, prove: PlainSearch, bound: PlainSearch
) -> Generator[None, None, bool]:
    """Prove the best route by `prove`, which takes plain problems, or by a beam that is not full.

    Return False if there are too many partial routes for that.
    """
    plan, budget = Plan(search, free_order.kicks(len(search.problem))), search.budget
    is_one_problem = free_order.is_one_problem(search)
    if is_one_problem and free_order.is_order_free(search):
        yield from plan.leave_to(prove)
        if search.is_proven or plan.beams is None:
            return True
    else:
        yield from plan.begin()
    with budget.share(budget.seconds_left / 3):
        yield from plan.make_usual_effort()
    if is_one_problem and len(search.ledger.leader) == len(search.problem):
        plain = prove if len(search.problem) <= _MOST_CITIES_FOR_RELAXED_PROOF else bound
        with budget.share(_RELAXATION_SHARE * budget.seconds_left):
            yield from free_order.reorder(search, search.ledger.leader, plain)
    has_clock = search.stops.time_limit is not None
    seconds = _PROOF_SHARE * budget.seconds_left if has_clock else math.inf
    end, beams = search.seconds + seconds, plan.beams
    if beams is None and set_up_seconds(search) < seconds:
        beams = Beams(search)
    while (
        beams
        and not (beams.is_complete or beams.is_too_large)
        and search.seconds + _WIDENING * beams.seconds < end
    ):
        beams.run(_WIDENING * max(beams.width, 1), is_for_proof=not beams.are_ahead)
        yield
    if beams and beams.is_complete:
        return True
    if has_clock:
        yield from plan.go_on()
    return False
