"""The SQLite file that keeps the runs."""
