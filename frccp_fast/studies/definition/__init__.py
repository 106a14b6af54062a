"""What a study runs: its instances, factors and design."""
