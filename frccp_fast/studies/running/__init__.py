"""Where runs are made: on local cores or on a Dask cluster."""
