"""Instances, plans and scores, and their flat encoding."""
