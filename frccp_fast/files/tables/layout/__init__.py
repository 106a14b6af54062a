"""The tables and columns that there are, and where they lie among a file's cells."""
