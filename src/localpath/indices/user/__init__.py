"""The user's own indices: functions, fitted methods and files of scores."""
