"""The cells of CSV files and of workbooks."""
