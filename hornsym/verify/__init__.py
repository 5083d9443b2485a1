"""Cross-checks: of our own closed forms, and of other people's."""
