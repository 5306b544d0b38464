"""Published values, claims, figures, tables and the report. All of it reads result files."""
