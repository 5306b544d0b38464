"""What the rule files call, and what `localpath reproduce` adds around a run."""
