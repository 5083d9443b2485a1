"""From what a user gives to the values of a declared quantity."""
