"""What solves a program: HiGHS, and a first-order method for rough duals."""
