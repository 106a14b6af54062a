"""The problem as linear programs, apart from any solver."""
