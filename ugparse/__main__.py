"""`python -m ugparse`."""

from ugparse.cli.main import main

if __name__ == "__main__":
    main()
