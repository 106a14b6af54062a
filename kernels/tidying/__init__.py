"""After a search: the same loss in fewer pieces and breaks. See docs/tidy.md."""
