"""`python -m tspmeta` is the `tspmeta` command."""

from tspmeta._cli import main

if __name__ == "__main__":
    main()
