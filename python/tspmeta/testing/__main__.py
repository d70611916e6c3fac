"""`python -m tspmeta.testing`: holds every kernel of this installation to its twin."""

import argparse
import sys
import traceback

from tspmeta._system.extras import MissingExtraError, require


def main() -> int:
    """Run the checks, and return the exit code."""
    parser = argparse.ArgumentParser(prog="python -m tspmeta.testing", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these operators or methods")
    parser.add_argument("--examples", type=int, default=50, metavar="N", help="cases a check; 50")
    parser.add_argument("--random", action="store_true", help="draw new cases, not the usual ones")
    given = parser.parse_args()
    if given.examples < 1:
        parser.error(f"--examples must be at least 1, not {given.examples}")
    try:
        require("hypothesis", extra="testing")
    except MissingExtraError as error:
        parser.exit(2, f"{error}\n")
    from tspmeta.testing._twins import checks

    known = {
        title.split()[-1]: (title, check)
        for title, check in checks(given.examples, not given.random).items()
    }
    if unknown := [name for name in given.names if name not in known]:
        parser.error(f"there is no check of {unknown[0]!r}; choose from {', '.join(known)}")
    failures = 0
    for title, check in (known[name] for name in given.names or known):
        try:
            check()
            print(f"ok      {title}", flush=True)
        except Exception:
            failures += 1
            print(f"FAILED  {title}\n{traceback.format_exc()}", flush=True)
    print(f"{len(given.names or known) - failures} passed, {failures} failed.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
