"""``python -m exactcone`` is the ``exactcone`` command."""

from exactcone.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
