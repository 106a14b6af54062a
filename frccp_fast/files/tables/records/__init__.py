"""Rows whose cells are read by column, in hours and periods."""
