"""The public objects. They hold no logic: each method reads a declaration and calls the generic code."""
