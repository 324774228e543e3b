"""The ``exactcone`` command: one small file a subcommand."""
