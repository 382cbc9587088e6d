"""From annotation files to signed gene orders, with an account of every gene."""
