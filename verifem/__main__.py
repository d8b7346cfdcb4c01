"""`python -m verifem` is the `verifem` command."""

from verifem.cli import main

if __name__ == "__main__":
    main()
