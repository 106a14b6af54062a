"""From a whole instance to the instance of the work that remains."""
