"""Charts of a plan. Each draws on the matplotlib axes that it is given, and returns them."""
