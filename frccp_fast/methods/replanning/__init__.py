"""Starting from an earlier plan: match it by name, set frozen work aside, and repair the rest."""
