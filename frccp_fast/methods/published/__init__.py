"""`sa1` and `sa2`, the annealers of Masmoudi, Hans and Haït (2016), section 5.2."""
