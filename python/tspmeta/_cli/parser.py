"""A command's arguments and options, read by argparse."""

import argparse
import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NoReturn

from tspmeta._cli.terminal import say
from tspmeta._system.errors import InputError
from tspmeta._system.wording import quoted, suggestion

Kind = Callable[[str], Any]

# Put before a value, so that argparse takes "-1,blank" for no option. No shell can pass it.
_LITERAL = "\0"


class Parser(argparse.ArgumentParser):
    """Options go anywhere and are never abbreviated, and a value may begin with a dash.

    Attributes:
        declared: The arguments and options, in the order of the help.
    """

    def __init__(self, command: str, operands: str, description: str) -> None:
        super().__init__(
            command,
            f"%(prog)s [OPTIONS] {operands}",
            description,
            formatter_class=partial(argparse.RawDescriptionHelpFormatter, max_help_position=30),
        )
        self.declared: list[argparse.Action] = []
        self._add: Callable[..., argparse.Action] = self.add_argument

    def heading(self, title: str) -> None:
        """Put the options that follow under this title in the help."""
        self._add = self.add_argument_group(title).add_argument

    def argument(self, name: str, text: str, kind: Kind = str, **more: Any) -> None:
        """Declare a positional argument. `more` is for `add_argument`, here and below."""
        self.option(name, name.upper(), text, kind, **more)

    def option(self, flags: str, metavar: str, text: str, kind: Kind = str, **more: Any) -> None:
        """Declare an option with a value. `flags` has blanks between its spellings."""
        if more.get("default") is not None:
            text += " Default: %(default)s."
        if more.get("required"):
            text += " Required."
        convert = partial(_converted, kind)
        self.declared.append(
            self._add(*flags.split(), metavar=metavar, help=text, type=convert, **more)
        )

    def switch(self, flags: str, text: str) -> None:
        """Declare an option without a value."""
        self.declared.append(self._add(*flags.split(), help=text, action="store_true"))

    def toggle(self, on: str, off: str, text: str, default: bool | None = None) -> None:
        """Declare two opposite switches, of which the last one given counts."""
        self.declared.append(
            self._add(on, off, help=text, action=_Toggle, nargs=0, default=default)
        )

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        """Return the values, or print the help and exit if that is asked for."""
        options, extra = self.parse_known_intermixed_args(list(self._marked(words)))
        if extra:
            self.error(f"{quoted(extra[0].removeprefix(_LITERAL))} is one argument too many")
        return options

    def error(self, message: str) -> NoReturn:
        """Refuse the command line."""
        sentence = message[0].upper() + message[1:].removesuffix(".")
        raise InputError(f"{sentence}{'' if sentence[-1] == '?' else '.'} See {self.prog} --help.")

    def _marked(self, words: Sequence[str]) -> Iterator[str]:
        has_value = {flag: own.nargs != 0 for own in self.declared for flag in own.option_strings}
        rest = iter(words)
        for word in rest:
            flag, equals, value = word.partition("=")
            if word in ("-h", "--help"):
                say(self.format_help().rstrip())
                self.exit()
            elif word == "--":
                yield from (_LITERAL + operand for operand in rest)
            elif has_value.get(flag):
                yield flag
                if (given := value if equals else next(rest, None)) is not None:
                    yield _LITERAL + given
            elif flag.startswith("--") and flag not in has_value:
                self.error(f"there is no option {quoted(flag)}.{suggestion(flag, has_value)}")
            elif word[:1] == "-" and word[1:2].isalpha() and word[:2] not in has_value:
                self.error(f"there is no option {quoted(word[:2])}")
            else:
                yield word


class _Toggle(argparse.Action):
    def __call__(self, parser: Any, options: Any, values: Any, flag: str | None = None) -> None:
        setattr(options, self.dest, flag == self.option_strings[0])


def whole(low: int, high: float = math.inf) -> Kind:
    """Return the kind of a whole number in this range."""

    def in_range(text: str) -> int:
        if not low <= (number := _converted(int, text)) <= high:
            span = f"at least {low}" if high == math.inf else f"from {low} to {high:,}"
            raise argparse.ArgumentTypeError(f"it must be {span}, not {quoted(number)}")
        return int(number)

    return in_range


def one_of(*choices: str) -> Kind:
    """Return the kind of a word from this list."""

    def chosen(text: str) -> str:
        if text not in choices:
            raise argparse.ArgumentTypeError(f"{quoted(text)} is not one of {', '.join(choices)}")
        return text

    return chosen


def _converted(kind: Kind, word: str) -> Any:
    text = word.removeprefix(_LITERAL)
    try:
        return kind(text)
    except ValueError:
        wanted = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not {wanted}") from None
