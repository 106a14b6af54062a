"""Starting from an earlier plan: a step before any search, and a step after it."""
