"""`python -m hetcoint` is the `hetcoint` command."""

from hetcoint.cli import main

raise SystemExit(main())
