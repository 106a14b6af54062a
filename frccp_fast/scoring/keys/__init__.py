"""From keys in the unit cube to feasible plans."""
