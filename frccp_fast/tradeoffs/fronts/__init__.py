"""Plans that trade one score against another."""
