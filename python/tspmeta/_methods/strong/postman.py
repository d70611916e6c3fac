"""The proof for streets that a postman's matching can cover."""

from tspmeta._driver.ruled_view import RuledView
from tspmeta._driver.search import Search, SolverView
from tspmeta._model.graphs.postman import postman_route
from tspmeta._model.problem import plain_cover_of


def prove_if_postman(search: Search) -> bool:
    """Record the optimum and return True, if the problem is one that a matching solves."""
    view = SolverView(search)
    streets = plain_cover_of(view.problem)
    route = postman_route(streets, view.problem.closed, view.budget.check) if streets else None
    if route is None:
        return False
    if search.has_rules:
        ledger = RuledView(search).ledger
        view.budget.evaluations += 1
        ledger.offer_route(route)
        ledger.record_no_better()
    else:
        view.record_optimum(view.routes.closed(route))
    return True
