"""Every option, and the budget. `declarations.py` says what follows from a declaration."""
