"""Errors, checks of single values and safe writing: used by every layer."""
