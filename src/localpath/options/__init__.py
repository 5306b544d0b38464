"""Every option, each declared once. `declarations.py` says what follows from a declaration."""
