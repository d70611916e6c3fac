"""The list of commands. Each is a module with `parser` and `run`, loaded only when it is used."""

import gc
import importlib
import sys
from collections.abc import Sequence

import tspmeta
from tspmeta._cli.parser import Parser
from tspmeta._cli.running import run_and_exit
from tspmeta._cli.terminal import say
from tspmeta._model.cities import counting_from
from tspmeta._system.wording import quoted, suggestion

COMMANDS = {
    "solve": "Find a short route.",
    "check": "Check that a tour is valid, and measure it.",
    "generate": "Make a random instance.",
    "methods": "List the methods, or one method's parameters.",
    "compare": "Compare methods fairly, with statistics and a report.",
    "tune": "Search for a method's best parameters.",
    "reproduce": "Rerun a paper's table.",
}


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command that the arguments name, and exit."""
    if arguments is None:
        gc.freeze()  # Python would otherwise search all modules for garbage at its exit.
    run_and_exit(lambda: _run(list(sys.argv[1:] if arguments is None else arguments)))


def _run(words: list[str]) -> None:
    place = next((place for place, word in enumerate(words) if word[:1] != "-"), len(words))
    overview = _overview()
    if overview.read(words[:place]).version:
        say(f"tspmeta {tspmeta.__version__}")
    elif place == len(words):
        say(overview.format_help().rstrip())
        raise SystemExit(2)
    elif (name := words[place]) in COMMANDS:
        command = importlib.import_module(f"tspmeta._cli.{name}")
        with counting_from(1):  # As the options and the printed routes do.
            command.run(command.parser().read(words[place + 1 :]))
    else:
        overview.error(f"there is no command {quoted(name)}.{suggestion(name, COMMANDS)}")


def _overview() -> Parser:
    lines = [
        "Find short routes through cities, and compare the methods that find them.",
        "\ncommands:",
        *(f"  {name:12}{summary}" for name, summary in COMMANDS.items()),
    ]
    parser = Parser("tspmeta", "COMMAND ...", "\n".join(lines))
    parser.switch("--version", "Show the version.")
    return parser
