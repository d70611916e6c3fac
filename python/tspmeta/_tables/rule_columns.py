"""Which columns of a table hold rules: opening hours, visit lengths, order, groups and prizes."""

import itertools
import re
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted
from tspmeta._tables.cells import is_number
from tspmeta._tables.headers import words_of
from tspmeta._tables.table import TOP_ROWS, Table

# Titles without their spaces, and without the words that follow below.
_TITLES = {
    "opens": "open opens opening openfrom opensat ready earliest notbefore release windowstart "
    "windowopen windowopens windowfrom twstart twopen twearly twfrom twbegin startwindow offnet "
    "offnung ouverture apertura",
    "closes": "close closes closing openuntil opento closesat due dueby deadline latest notafter "
    "windowend windowclose windowcloses windowto twend twclose twlate twto endwindow schliesst "
    "fermeture cierre chiusura",
    "windows": "window windows tw slot openinghours openhours businesshours offnungszeit "
    "offnungszeiten zeitfenster horaires horario",
    "service": "service servicelength visit visitlength lengthvisit dwell stay stop onsite atstop "
    "unloading handling spent dauer duree duracion durata",
    "after": "after follows mustfollow comesafter predecessor predecessors prerequisite "
    "prerequisites dependson requires previous",
    "before": "before precedes mustprecede comesbefore successor successors",
    "together": "together group groupid groupname gruppe groupe grupo gruppo",
    "one_of": "oneof choice alternative alternatives either",
    "prizes": "prize prizes priority prio profit reward importance prioritat priorite prioridad",
}
RULES = tuple(_TITLES)
_RULE_OF = {title: rule for rule, titles in _TITLES.items() for title in titles.split()}
# These say too little by themselves: times must stand under the first ones, and the others are
# taken only on request.
_OVER_TIMES = dict.fromkeys(("from", "start", "begin", "after", "von", "ab"), "opens")
_OVER_TIMES |= dict.fromkeys(("to", "end", "until", "till", "by", "before", "bis"), "closes")
_ON_REQUEST = {"": "service", "score": "prizes", "points": "prizes", "value": "prizes"}
_FILLERS = re.compile("times?|date|duration|deliver[y]?|arriv(al|e)|of|in")
_UNITS = dict.fromkeys(("s", "sec", "secs", "seconds"), "s")
_UNITS |= dict.fromkeys(("min", "mins", "minutes", "minuten"), "min")
_UNITS |= dict.fromkeys(("h", "hr", "hrs", "hours"), "h")
_CLOCK = re.compile(r"\d:\d\d|\d ?[ap]\.?m\b|^\d\d?h(\d\d)?\b", re.IGNORECASE)
_STARTS_WITH_DIGIT = re.compile(r"\[?\d")
RANGE = re.compile(
    r"(?i)\[?(.*?) ?(?:[\u2013\u2014]|(?<!\d{4})(?<!\d{4}-\d\d)-|\bto\b|, |\.\.) ?(.*?)\]?"
)
RANKS = {"low": 1, "medium": 2, "normal": 2, "high": 3, "urgent": 4}
COMPULSORY = ("", "must", "required", "mandatory", "compulsory")


class RuleColumn(NamedTuple):
    """A column, the `unit` of time that its title gives, and whether the title is plain."""

    column: int
    unit: str | None = None
    is_sure: bool = True


def headed_rules(table: Table, taken: Collection[int]) -> dict[str, list[RuleColumn]]:
    """Return the columns whose titles and cells fit each rule."""
    found: dict[str, list[RuleColumn]] = {}
    for column, title in enumerate(table.header):
        if column not in taken and (own := _headed_rule(table, column, title)):
            found.setdefault(own[0], []).append(own[1])
    return {
        rule: [own for own in rivals if own.is_sure] or rivals for rule, rivals in found.items()
    }


def chosen_rules(table: Table, chosen: Mapping[str, int | str]) -> dict[str, RuleColumn]:
    """Return the user's columns. A rule goes by any of its titles, so "service_min" has a unit."""
    found = {}
    for key, title in chosen.items():
        stem, unit = _stem(key)
        if (rule := _RULE_OF.get(stem) or _OVER_TIMES.get(stem)) is None or rule in found:
            raise InputError(
                f"rules names {quoted(key)}, but it takes each of {', '.join(RULES)} at most once."
            )
        column = table.position(title)
        found[rule] = RuleColumn(column, unit or _stem(str(table.title(column)))[1])
    return found


def _stem(title: str) -> tuple[str, str | None]:
    """Return a title without its unit and its fillers, and that unit."""
    words = [word for word in words_of(title) if not _FILLERS.fullmatch(word)]
    if stem := next((own for own in map("".join, (words_of(title), words)) if own in _RULE_OF), ""):
        return stem, None
    units = [_UNITS[word] for word in words if word in _UNITS]
    return "".join(word for word in words if word not in _UNITS), next(iter(units), None)


def _headed_rule(table: Table, column: int, title: str) -> tuple[str, RuleColumn] | None:
    stem, unit = _stem(title)
    if stem not in _RULE_OF and stem not in _OVER_TIMES and stem not in _ON_REQUEST:
        return None
    if words_of(title) in ((), ("stop",), ("visit",)):  # A wide table may have thousands.
        return None
    cells = [cell.lower() for cell in itertools.islice(filter(None, table.texts(column)), TOP_ROWS)]

    def mostly(*tests: Callable[[str], object]) -> bool:
        return 2 * sum(any(test(cell) for test in tests) for cell in cells) > len(cells)

    are_times, words = mostly(_CLOCK.search), words_of(title)
    if stem in _OVER_TIMES and (are_times or ("time" in words and mostly(is_number))):
        return _OVER_TIMES[stem], RuleColumn(column, unit)
    if stem in ("", "open", "opening") and are_times and mostly(RANGE.fullmatch):
        return "windows", RuleColumn(column)
    # "Visit time" may be when a visit was.
    is_span = unit or "duration" in words or (stem and "time" in words and not are_times)
    if not cells or (stem in ("", "stop", "visit") and not is_span):
        return None
    rule = _RULE_OF.get(stem) or _ON_REQUEST.get(stem, "")
    fits = {
        "": False,
        "opens": mostly(_CLOCK.search, is_number),
        "closes": mostly(_CLOCK.search, is_number),
        "windows": mostly(RANGE.fullmatch) and mostly(_STARTS_WITH_DIGIT.match),
        "service": mostly(_STARTS_WITH_DIGIT.match),
        "prizes": mostly(is_number, RANKS.get, COMPULSORY.count),
    }
    return (
        (rule, RuleColumn(column, unit, stem not in _ON_REQUEST)) if fits.get(rule, True) else None
    )
