"""The annealer of Masmoudi, Hans and Haït (2016), section 5.2."""
