"""After a search: the same score in fewer pieces and breaks."""
