"""Instances, plans and parameters as files."""
