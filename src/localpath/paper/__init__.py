"""This paper alone: its published values, claims, figures and tables."""
