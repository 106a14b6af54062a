"""Steps that the linear methods share. `solve` also offers two of them: polish and bound."""
