"""What the rule files call: which jobs there are, and which must run again."""
